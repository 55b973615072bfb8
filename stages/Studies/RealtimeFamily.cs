using BciPipeline.Decoding;
using BciPipeline.Engine.Manifests;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Align;
using BciPipeline.Stages.Evaluate;
using BciPipeline.Stages.Evaluate.Streams;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Replay;
using BciPipeline.Stages.Train;

namespace BciPipeline.Stages.Studies;

/// <summary>Networks and RiemannMDM that decode a new user's stream, with or without calibration (Wimpff et al.).</summary>
internal sealed class RealtimeFamily : IMethodFamily
{
    private static readonly Setting[] Read =
    [
        ReplaySettings.Decoder, .. SignalMethods.Read.Union(AdaptationSettings.All),
        ReplaySettings.Runs, .. ReplaySettings.OfPlayback,
    ];

    /// <summary>What RiemannMDM does not read, so that a grid over these keys does not multiply it.</summary>
    private static readonly Setting[] OfNetworks =
    [
        .. NetworkSettings.OfTraining.Except([StudySettings.Seed]), TrainSettings.Repeats, WindowSettings.Unit,
        AdaptationSettings.Method, AdaptationSettings.Epochs, AdaptationSettings.LearningRate, AdaptationSettings.Ensemble,
    ];

    private static readonly Access[] Accesses = [Access.Stream, Access.Unlabelled, Access.Labelled];

    public Setting Selector => ReplaySettings.Decoder;

    public IEnumerable<Setting> Settings => [.. Read, ReplaySettings.Electrodes];

    public IEnumerable<MethodPart> Parts =>
    [
        .. SignalMethods.Networks(Selector),
        new(Selector, ReplaySettings.RiemannMdm, "The nearest class mean; +PAR with labelled and +GR with stream access.",
            "Kumar et al. 2024"),
        .. Adaptation.All.Select(each => new MethodPart(AdaptationSettings.Method, each.Name, each.Summary, each.Citation)),
    ];

    public Method? Define(Settings point)
    {
        var isWithin = point.Get(TrainSettings.Split) == Split.WithinSubject;
        if (point.Get(TrainSettings.Split) == Split.CrossSession)
        {
            throw point.Error(
                TrainSettings.Split, "to learn from the first session and replay the others, use within-subject.");
        }

        if (isWithin && point.GetOr(AdaptSettings.Access, Access.Labelled) != Access.Labelled)
        {
            throw point.Error(AdaptSettings.Access, $"within a subject, a model learns from the target's labels. Use "
                + $"'{AdaptSettings.Access}: labelled'.");
        }

        if (point.Get(ReplaySettings.Mode) == ReplayMode.Continuous && !point.Has(WindowSettings.Length))
        {
            // Whole trials have no place in a continuous stream, so methods on them keep to their trials.
            point = point.With(ReplaySettings.Mode, ReplayMode.Trials);
        }

        point = isWithin ? point.With(AdaptSettings.Access, Access.Labelled) : point;
        var method = point.Get(ReplaySettings.Decoder) == ReplaySettings.RiemannMdm
            ? DefineMdm(point, isWithin)
            : DefineNetwork(point, isWithin);
        return isWithin ? method with { Name = $"{method.Name}[within-subject]" } : method;
    }

    public Findings Plan(StudyPlan plan, IReadOnlyList<Method> methods)
    {
        var planned = SignalMethods.Folds(plan, methods, ReplaySettings.Decoder)
            .Select(each => PlanFold(each.Named, each.Method, each.Fold, plan.Settings.Get(ReplaySettings.Electrodes)))
            .ToList();
        var replays = planned.ConvertAll(each => each.Scored);
        return new(planned.ConvertAll(each => each.Outcome), results => StreamSections.Of(plan.Cohort, replays, results))
        {
            Metrics = StreamScoring.Metrics,
        };
    }

    private static Method DefineMdm(Settings point, bool isWithin)
    {
        var access = point.GetOr(AdaptSettings.Access, Access.Unlabelled);
        if (!Accesses.Contains(access))
        {
            throw point.Error(AdaptSettings.Access, $"RiemannMDM recentres every user. Use {AdaptSettings.Access} unlabelled, "
                + "labelled or stream.");
        }

        var settings = point.With(AdaptSettings.Access, access).With(AlignSettings.Method, Catalogue.Alignments.Named("RA"));
        var suffix = access == Access.Stream ? "+GR" : access == Access.Labelled && !isWithin ? "+PAR" : "";
        return new(ReplaySettings.RiemannMdm + suffix, access, settings.Narrowed(Read.Except(OfNetworks)));
    }

    private static Method DefineNetwork(Settings point, bool isWithin)
    {
        var network = point.Get(ReplaySettings.Decoder);
        if (!isWithin && point.GetOr(AdaptSettings.Access, Access.None) == Access.Labelled)
        {
            point = point.WithDefault(AdaptationSettings.Method, Adaptation.FineTuning);
        }

        var (adaptation, needed) = (point.Get(AdaptationSettings.Method), SignalMethods.AccessOf(point, Accesses));
        var access = isWithin ? Access.Labelled : needed;
        var members = adaptation == Adaptation.TTime ? point.Get(AdaptationSettings.Ensemble) : 1;
        var settings = point.WithPublishedDefaults(network)
            .With(AdaptSettings.Access, access)
            .With(AdaptationSettings.Ensemble, members)
            .WithDefault(AdaptationSettings.Epochs, point.Get(TrainSettings.Epochs))
            .WithDefault(AdaptationSettings.LearningRate, adaptation == Adaptation.EntropyMinimisation ? 5e-4 : 1e-3);
        var isNamed = adaptation != Adaptation.None && adaptation != Adaptation.FineTuning;
        string?[] parts = [network, SignalMethods.AlignmentName(point), isNamed ? adaptation.Name : null];
        var name = parts is ["EEGNet", "EA", "T-TIME"] ? "T-TIME" : string.Join('+', parts.OfType<string>());
        return new(members > 1 ? $"{name}+ensemble" : name, access, settings.Narrowed(Read.Except(Unread(adaptation, access))));
    }

    /// <summary>The keys of other adaptations, so that a grid over them does not multiply this one.</summary>
    private static IEnumerable<Setting> Unread(Adaptation adaptation, Access access)
    {
        var takesSteps = adaptation != Adaptation.None && adaptation != Adaptation.AdaBN;
        (Setting Setting, bool IsRead)[] keys =
        [
            (AdaptationSettings.Epochs, adaptation == Adaptation.FineTuning),
            (AdaptationSettings.LearningRate, takesSteps),
            (AdaptationSettings.Momentum, adaptation == Adaptation.AdaBN && access == Access.Stream),
        ];
        return keys.Where(key => !key.IsRead).Select(key => key.Setting);
    }

    private static void NoticeLookingAhead(Method named, SignalMethod method)
    {
        if (StreamScoring.LooksAhead(named))
        {
            method.Graph.Notice(
                "non-causal: zero-phase filters look ahead, so a live system would not give these results, and the latencies "
                + $"leave out filtering. scores.csv marks them with the metric {StreamScoring.NonCausal}.",
                named.Name);
        }
    }

    private static (Outcome Outcome, ScoredReplay Scored) PlanFold(
        Method named, SignalMethod method, DomainFold fold, bool dropsElectrodes)
    {
        NoticeLookingAhead(named, method);
        var (graph, subject) = (method.Graph, fold.Target.Subject);
        var (calibration, test) = RunDivision.Of(graph, subject, method.Settings);
        TargetAccess target = named.Access switch
        {
            Access.Labelled => new LabelledTarget(LabelledTrials.Choose(graph, subject, calibration)),
            Access.Unlabelled => new UnlabelledTarget(LabelledTrials.ChooseTrials(graph, subject, calibration)),
            Access.Stream => new StreamedTarget(),
            _ => new UnseenTarget(),
        };
        var repeats = method.Design is null ? 1 : method.Settings.Get(TrainSettings.Repeats);
        var decoders = Enumerable.Range(0, repeats).Select(repeat =>
        {
            var sources = fold.Sources.Count == 0 && target is LabelledTarget own
                ? [own.Calibration]
                : RunDivision.Sources(method, fold.Name, fold.Sources, repeat, byRole: true);
            return PlannedDecoder.Plan(method, fold.Name, sources, target, repeat);
        }).ToList();
        var replay = ReplayStage.Plan(method, RecordedStream.Plan(graph, subject.Subject, test, method.Settings), decoders);
        var dropped = dropsElectrodes && target is UnseenTarget
            ? ReplayStage.DropElectrodes(method, LabelledTrials.ChooseTrials(graph, subject, test), test, decoders)
            : null;
        var scored = StreamScoring.Plan(graph, named, subject.Labels, replay, dropped);
        var outcome = new Outcome(subject.Name, scored.Scores)
        {
            Predictions = new(Session: "", subject.Labels, [new(named, replay, Variant: "")]),
            Timings = results => ReplayStage.Timings(named, results, replay),
        };
        return (outcome.WithNetworks(named, [.. decoders.SelectMany(decoder => decoder.Networks)]), scored);
    }
}

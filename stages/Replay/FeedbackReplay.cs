using BciPipeline.Decoding.Classifiers;
using BciPipeline.Decoding.Coadaptive;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Evaluate.Coadaptive;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Replay;

/// <summary>A session that was played. Its parts are read when they are asked for.</summary>
internal sealed class PlayedSession(Artifact artifact)
{
    public Session Session => field ??=
        new(artifact.ReadArray<float>("log-odds").Values, Counts("hits"), Counts("stars"), Counts("ceiling"), Counts("fits"));

    /// <summary>Ticks × features.</summary>
    public Matrix ReadFeatures() => artifact.ReadMatrix("features");

    /// <summary>Only a closed loop has them, as its signal is stored nowhere.</summary>
    public Spectra ReadSpectra() => SpectraStage.Read(artifact);

    internal static void Write(ArtifactWriter output, Session session, Matrix features)
    {
        output.WriteArray<float>("log-odds", session.LogOdds);
        output.WriteArray<int>("hits", session.Hits);
        output.WriteArray<int>("stars", session.Stars);
        output.WriteArray<int>("ceiling", session.Ceiling);
        output.WriteArray<int>("fits", session.Fits);
        output.WriteMatrix("features", features);
    }

    private int[] Counts(string name) => artifact.ReadArray<int>(name).Values;
}

/// <summary>Plays a session's game with a decoder that hears each label after its trial.</summary>
internal static class FeedbackReplay
{
    private static readonly ArtifactKind<PlayedSession> PlayedKind = new(StageNames.Replay, "coadaptive", 1, each => new(each));
    private static readonly ArtifactKind<Predictions> TicksKind = Predictions.Kind(StageNames.Replay, "coadaptive-ticks", 1);

    private static readonly ArtifactKind<LabelledFeatures> ExamplesKind = new(
        StageNames.Train, "coadaptive-examples", 1,
        artifact => Examples.Labelled(artifact.ReadMatrix("features"), artifact.ReadArray<int>("labels").Values));

    /// <param name="others">What other subjects have to teach, if the method asks for it.</param>
    public static Unit<PlayedSession> Recorded(
        WorkGraph graph, SubjectSession session, IReadOnlyList<Unit<LabelledFeatures>> others)
    {
        var features = BandPowerStage.Plan(graph, session);
        return session.Add(graph, PlayedKind, KeysOf(session), [session.Labels, features, .. others], context =>
        {
            var (layout, vectors) = (session.LayoutIn(context), context.Read(features));
            var labels = layout.Own(context.Read(session.Labels));
            Play(context, layout.Timeline, labels, new RecordedPlayer(vectors), vectors, others);
        });
    }

    public static Unit<PlayedSession> ClosedLoop(
        WorkGraph graph, SubjectSession session, IReadOnlyList<Unit<LabelledFeatures>> others)
    {
        Setting[] read = [.. KeysOf(session), .. BandPowerStage.Read, .. GameSettings.OfUser, .. SpectraStage.Keys];
        return session.Add(graph, PlayedKind with { Name = "closed-loop" }, read, [session.Labels, .. others], context =>
        {
            var layout = session.LayoutIn(context);
            var labels = layout.Own(context.Read(session.Labels));
            var player = new ClosedLoopPlayer(context, layout.Timeline, labels);
            Play(context, layout.Timeline, labels, player, player.Features, others);
            SpectraStage.Write(context.Output, player.Finish());
        }, readsSignal: true);
    }

    /// <summary>What a recorded session has to teach other subjects.</summary>
    public static Unit<LabelledFeatures> RecordedExamples(WorkGraph graph, SubjectSession session)
    {
        var features = BandPowerStage.Plan(graph, session);
        return PlanExamples(graph, ExamplesKind, session, features, context => context.Read(features));
    }

    /// <summary>What a simulated user has to teach, having played with the paper's schedule and decoder.</summary>
    public static Unit<LabelledFeatures> ClosedLoopExamples(WorkGraph graph, SubjectSession session)
    {
        var settings = session.Settings.With(CoadaptiveSettings.Timing, Schedule.All[0])
            .With(CoadaptiveSettings.Decoder, Schedule.Decoders[0]);
        var played = ClosedLoop(graph, session with { Settings = settings }, others: []);
        return PlanExamples(graph, ExamplesKind with { Stage = StageNames.Replay }, session, played, context =>
            context.Read(played).ReadFeatures());
    }

    /// <summary>The decisions as every study gives them: a trial's windows are its ticks.</summary>
    public static Unit<Predictions> Ticks(WorkGraph graph, SubjectSession session, Unit<PlayedSession> played) =>
        session.Add(graph, TicksKind, [], [played], context =>
        {
            var (layout, logOdds) = (session.LayoutIn(context), context.Read(played).Session.LogOdds);
            List<int> trials = [], windows = [];
            foreach (var (index, trial) in layout.Timeline.Trials.Index())
            {
                windows.AddRange(trial.Ticks.Where(tick => !float.IsNaN(logOdds[tick])).Select(tick => tick - trial.FirstTick));
                trials.AddRange(Enumerable.Repeat(layout.FirstTrial + index, windows.Count - trials.Count));
            }

            var decided = Array.FindAll(logOdds, odds => !float.IsNaN(odds));
            new Predictions(2, [new("", null, null, trials.ToArray(), decided) { Windows = windows.ToArray() }])
                .Write(context.Output);
        });

    private static Setting[] KeysOf(SubjectSession session) =>
    [
        StudySettings.Seed, .. CoadaptiveSettings.All, .. CoadaptiveSettings.OfDecoder(session.Settings), .. GameSettings.OfGame,
    ];

    private static Unit<LabelledFeatures> PlanExamples(
        WorkGraph graph, ArtifactKind<LabelledFeatures> kind, SubjectSession session, Unit input,
        Func<UnitContext, Matrix> features) =>
        session.Add(graph, kind, CoadaptiveSettings.OfIntervals, [session.Labels, input], context =>
        {
            var (layout, intervals) = (session.LayoutIn(context), CoadaptiveSettings.IntervalsOf(context.Settings));
            var examples =
                Examples.OfSession(layout.Timeline, features(context), layout.Own(context.Read(session.Labels)), intervals);
            context.Output.WriteMatrix("features", examples.Features);
            context.Output.WriteArray<int>("labels", examples.Labels);
        });

    private static void Play(
        UnitContext context, Timeline timeline, int[] labels, IPlayer player, Matrix features,
        IReadOnlyList<Unit<LabelledFeatures>> others)
    {
        var settings = context.Settings;
        var source = Examples.Join([Examples.Of(features, []), .. others.Select(context.Read)]);
        var schedule = CoadaptiveSettings.ScheduleOf(settings, timeline.Runs);
        var decoder = new FeedbackDecoder(schedule, CoadaptiveSettings.ClassifierOf(settings), source, timeline.Step);
        var session = Session.Play(
            timeline, labels, player, decoder, GameSettings.RulesOf(settings), context.Random("sham"), context.Cancellation);
        PlayedSession.Write(context.Output, session, features);
        if (!decoder.IsReady)
        {
            context.Output.Notice("no decoder could be fitted, so there are no accuracies: the signal is flat or missing, "
                + "or outlier rejection left a class empty.");
        }
        else if (decoder.FailedFits > 0)
        {
            context.Output.Notice(
                "outlier rejection or missing signal left a class without vectors, so the previous decoder was kept.");
        }
    }
}

using BciPipeline.Common;
using BciPipeline.Datasets;
using BciPipeline.Decoding;
using BciPipeline.Decoding.Classifiers;
using BciPipeline.Decoding.Coadaptive;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Evaluate;
using BciPipeline.Stages.Evaluate.Coadaptive;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Ingest;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Replay;

namespace BciPipeline.Stages.Studies;

/// <summary>
/// Decoders that relearn from feedback while the user plays a game (Cunha et al. 2021). Each session starts anew.
/// </summary>
internal sealed class CoadaptiveFamily : IMethodFamily
{
    private static readonly Setting[] Read =
    [
        StudySettings.Seed, AdaptSettings.Access, .. BandPowerStage.Read, .. CoadaptiveSettings.All, .. GameSettings.OfGame,
        .. SpectraStage.Keys, .. CoadaptiveScoring.Keys, .. CleaningSettings.All,
    ];

    private static readonly string[] Tracked =
        [CoadaptiveScoring.SampleAccuracy, CoadaptiveScoring.TrialAccuracy, CoadaptiveScoring.Stars];

    public Setting Selector => CoadaptiveSettings.Timing;

    public IEnumerable<Setting> Settings => [.. Read, .. ClosedLoopCohort.All, .. GameSettings.OfUser, Questionnaire.File];

    public IEnumerable<MethodPart> Parts =>
    [
        .. Schedule.All.Select(entry => new MethodPart(CoadaptiveSettings.Timing, entry.Name, entry.Summary, entry.Citation)),
        .. Schedule.Decoders.Select(
            entry => new MethodPart(CoadaptiveSettings.Decoder, entry.Name, entry.Summary, entry.Citation)),
    ];

    public Cohort? OwnCohort(WorkGraph graph, Settings settings) =>
        ClosedLoopCohort.IsChosen(settings) ? ClosedLoopCohort.Plan(graph, settings) : null;

    public Method? Define(Settings point)
    {
        var ofUser = ClosedLoopCohort.IsChosen(point) ? GameSettings.OfUser : [];
        var settings = point.WithDefault(AdaptSettings.Access, Access.Feedback)
            .Only([.. Read, .. CoadaptiveSettings.OfDecoder(point), .. ofUser]);
        var name = settings.Get(CoadaptiveSettings.Timing).Name;
        if (settings.Get(AdaptSettings.Access) != Access.Feedback)
        {
            throw settings.Error(AdaptSettings.Access, $"{name} needs '{AdaptSettings.Access}: feedback'.");
        }

        if (settings.Get(PreprocessSettings.Phase) != FilterPhase.Causal)
        {
            throw settings.Error(
                PreprocessSettings.Phase, $"{name} may see only the past, so {PreprocessSettings.Phase} must be causal.");
        }

        if (ClosedLoopCohort.IsChosen(point) && CleaningSettings.FirstGiven(settings) is { } cleaning)
        {
            throw settings.Error(cleaning, "a closed loop has no recordings to clean. Remove preprocess.clean.");
        }

        _ = (CoadaptiveSettings.IntervalsOf(settings), SpectraStage.Reference(settings));
        return new(name, Access.Feedback, settings);
    }

    public Findings Plan(StudyPlan plan, IReadOnlyList<Method> methods)
    {
        CheckClasses(plan);
        if (methods.Select(method => method.Settings.Get(CoadaptiveSettings.Timing).Method.LearnsOnce).Distinct().Count() > 1)
        {
            plan.Graph.Notice("Conventional decides only after the freeze, so the ranking has it on fewer trials than the "
                + $"others. Compare them on the block '{CoadaptiveScoring.Frozen}', as the report does.");
        }

        var questionnaire = Questionnaire.Read(plan);
        List<ScoredSession> scored = [.. methods.SelectMany(method => Plan(plan, method))];
        return new([.. scored.Select(each => Outcome(plan.Graph, each))], results =>
            CoadaptiveReport.Sections(plan, scored, questionnaire, results))
        {
            Metrics = CoadaptiveScoring.Metrics,
        };
    }

    private static IEnumerable<ScoredSession> Plan(StudyPlan plan, Method method)
    {
        var (graph, isClosedLoop) = (plan.Graph, ClosedLoopCohort.IsChosen(plan.Settings));
        var cohort = Cleaning.Plan(graph, plan.Cohort, method.Settings, isLive: true);
        var settings = CommonFormat.Fill(graph, cohort, method.Settings);
        _ = BandPowerSettings.Create(settings);
        var sessions = cohort.Subjects.SelectMany(subject => subject.Runs.Select(run => run.Session).Distinct()
            .Select(name => new SubjectSession(subject, name, PreprocessStage.CueLabels(graph, cohort, subject), settings)))
            .ToList();
        sessions.ForEach(session => CheckTrials(plan, session));

        var teachers = !CoadaptiveSettings.UsesOthers(settings) ? []
            : cohort.Subjects.Count > 1 ? sessions
            : throw settings.Error(CoadaptiveSettings.Timing, $"{method.Name} learns from other subjects, but only "
                + $"{cohort.Subjects[0].Name} is selected. Add subjects, or choose other methods with --methods.");
        var examples = teachers.ConvertAll(session =>
            isClosedLoop ? FeedbackReplay.ClosedLoopExamples(graph, session) : FeedbackReplay.RecordedExamples(graph, session));
        foreach (var session in sessions)
        {
            List<Unit<LabelledFeatures>> others = examples.FindAll(unit => unit.Name != session.Subject.Name);
            var played = isClosedLoop
                ? FeedbackReplay.ClosedLoop(graph, session, others)
                : FeedbackReplay.Recorded(graph, session, others);
            var spectra = isClosedLoop ? SpectraStage.OfClosedLoop(graph, played) : SpectraStage.OfRecording(graph, session);
            yield return CoadaptiveScoring.Plan(graph, method, session, played, spectra);
        }
    }

    private static Outcome Outcome(WorkGraph graph, ScoredSession scored)
    {
        var (method, session, played, _, scores) = scored;
        return new(session.Subject.Name, scores)
        {
            Predictions = new(session.Name, session.Labels, [new(method, FeedbackReplay.Ticks(graph, session, played), "")])
            {
                BlockOfTrial = [.. session.Subject.Runs.SelectMany(run => run.Cues.Select(_ => run.Name))],
            },
            Timings = results => [new(method, "replay_seconds", results.ArtifactOf(played).Record.Seconds)],
            Curves = results => Tracked.Select(metric => new Curve(method, $"{metric}_by_run", scored.ByRun(results, metric)))
                .Where(curve => curve.Values.All(double.IsFinite)),
        };
    }

    private static void CheckClasses(StudyPlan plan)
    {
        if (plan.Cohort.Classes is not [var first, var second]
            || Classes.Includes(second, Classes.Rest) || Classes.Imagined.Any(task => Classes.Includes(first, task)))
        {
            throw plan.Settings.Error(
                IngestSettings.Classes, "coadaptive training needs rest trials as the first of two classes, "
                + $"but has [{string.Join(", ", plan.Cohort.Classes)}]. Set {IngestSettings.Classes} to [rest, imagery].");
        }
    }

    private static void CheckTrials(StudyPlan plan, SubjectSession session)
    {
        var (subject, settings, timeline) = (session.Subject.Name, session.Settings, session.Layout.Timeline);
        var (window, calibration) = (settings.Get(BandPowerSettings.Window), settings.Get(CoadaptiveSettings.Calibration));
        var trials = session.Layout.Runs.SelectMany(run => run.Cues).Zip(timeline.Trials).ToList();
        var place = $"{plan.Cohort.Path}: session {session.Name} of {subject}";
        foreach (var (label, name) in plan.Cohort.Classes.Index())
        {
            if (!trials.Exists(trial => trial.First.Class == label && timeline.Duration(trial.Second) >= window))
            {
                throw new SubjectException(subject, $"{place} has no {name} trial that lasts as long as a window ({window} s). "
                    + $"Change {IngestSettings.Classes} or {BandPowerSettings.Window}, or add the subject to ingest.exclude.");
            }
        }

        if (trials.Count <= calibration)
        {
            throw new SubjectException(subject, $"{place} has {trials.Count} trials, but calibration takes {calibration} and "
                + $"at least one must follow. Add runs, or lower {CoadaptiveSettings.Calibration}.");
        }

        if (timeline.Trials.Count(trial => trial.TickEnds.Length == 0) is > 0 and var empty)
        {
            plan.Graph.Notice(
                $"{empty} of the cues lie outside the signal or last less than a step, and get no decision.", subject);
        }

        var freeze = CoadaptiveSettings.AdaptiveRuns(settings, timeline.Runs);
        if (timeline.TrialsIn(0, freeze).Length < calibration)
        {
            plan.Graph.Notice("calibration lasts beyond the freeze, so the first decoder is the only one. Raise "
                + $"{CoadaptiveSettings.FreezeAfter}, or lower {CoadaptiveSettings.Calibration}.", subject);
        }

        if (freeze == timeline.Runs)
        {
            plan.Graph.Notice("no run follows the freeze, so there is no frozen stage. Add runs, or lower "
                + $"{CoadaptiveSettings.FreezeAfter}.", subject);
        }
    }
}

using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Ingest;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Replay;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Train;

/// <summary>A target's trials, by index: those that may serve for calibration, and those of the stream that is tested.</summary>
internal sealed record RunDivision(IReadOnlyList<int> Calibration, IReadOnlyList<int> Test)
{
    /// <summary>
    /// Calibration is what <c>adapt.runs</c> says, or else the dataset; failing both, the first session, or the first third of
    /// the runs, or of the trials of a single run. It ends before the stream begins, and is the same whatever the access, so
    /// all methods are tested alike.
    /// </summary>
    public static RunDivision Of(WorkGraph graph, PreparedSubject subject, Settings settings)
    {
        var runs = RunsOf(subject);
        var sessions = runs.GroupBy(run => subject.Subject.Runs[run].Session).ToList();
        var isGiven = settings.Has(AdaptationSettings.Runs);
        if (!isGiven && runs.Count == 1 && !settings.Has(ReplaySettings.Runs))
        {
            graph.Notice("there is one run, so the first third of its trials stand for calibration, and the rest are tested.",
                subject.Name);
            var trials = TrialsIn(subject, runs);
            var third = Math.Max(1, trials.Count / 3);
            return new(trials[..third], trials[third..]);
        }

        var hasRoles = !isGiven && HasRoles(subject);
        List<int> calibration = isGiven ? [.. runs.Take(settings.Get(AdaptationSettings.Runs))]
            : hasRoles ? RunsOf(subject, RunRole.Calibration).FindAll(run => run < RunsOf(subject, RunRole.Test)[0])
            : sessions.Count > 1 ? [.. sessions[0]]
            : runs[..Math.Max(1, runs.Count / 3)];
        List<int> test = settings.Has(ReplaySettings.Runs) ? [.. runs.TakeLast(settings.Get(ReplaySettings.Runs))]
            : hasRoles ? RunsOf(subject, RunRole.Test)
            : [.. runs.Except(calibration)];
        if (test.Count == 0 || test.Intersect(calibration).Any())
        {
            throw settings.Error(isGiven ? AdaptationSettings.Runs : ReplaySettings.Runs,
                $"{subject.Name} has {runs.Count} runs with trials, too few for {calibration.Count} of calibration and "
                + $"{Math.Max(test.Count, 1)} to replay. Lower {AdaptationSettings.Runs} or {ReplaySettings.Runs}, or add runs.");
        }

        return new(TrialsIn(subject, calibration), TrialsIn(subject, test));
    }

    /// <summary>The labelled trials that one repeat of a fold learns from. Fewer subjects are a part of any more.</summary>
    /// <param name="byRole">Whether, by default, the sources keep back the runs that the dataset meant for testing.</param>
    public static List<LabelledTrials> Sources(
        SignalMethod method, string fold, IReadOnlyList<Domain> domains, int repeat, bool byRole)
    {
        var (settings, available) = (method.Settings, domains.Count);
        var count = settings.GetOr(NetworkSettings.Subjects, available);
        if (count > available)
        {
            throw settings.Error(NetworkSettings.Subjects,
                $"{NetworkSettings.Subjects} is {count}, but only {available} subjects are left as sources. Lower it.");
        }

        var random = new RandomStream(settings.Get(StudySettings.Seed), $"{fold}/sources/{repeat}");
        return
        [
            .. from index in random.Permutation(available)[..count].Order()
               let source = domains[index]
               let trials = TrialsIn(source.Subject, SourceRuns(source, settings, byRole))
               select LabelledTrials.Choose(method.Graph, source.Subject, trials),
        ];
    }

    private static List<int> SourceRuns(Domain source, Settings settings, bool byRole)
    {
        List<int> runs = [.. source.Trials.Select(trial => source.Subject.RunOfTrial[trial]).Distinct()];
        if (!settings.Has(NetworkSettings.Runs))
        {
            return byRole && HasRoles(source.Subject) ? RunsOf(source.Subject, RunRole.Calibration) : runs;
        }

        var count = settings.Get(NetworkSettings.Runs);
        return count <= runs.Count ? runs[..count] : throw settings.Error(NetworkSettings.Runs,
            $"{NetworkSettings.Runs} is {count}, but {source.Name} has {runs.Count}. Lower it, or use ingest.exclude.");
    }

    private static List<int> RunsOf(PreparedSubject subject) => [.. subject.RunOfTrial.Distinct()];

    private static List<int> RunsOf(PreparedSubject subject, RunRole role) =>
        RunsOf(subject).FindAll(run => subject.Subject.Runs[run].Role == role);

    private static bool HasRoles(PreparedSubject subject) =>
        RunsOf(subject, RunRole.Calibration) is [var first, ..] && RunsOf(subject, RunRole.Test) is [var tested, ..]
        && first < tested;

    private static List<int> TrialsIn(PreparedSubject subject, List<int> runs) =>
        [.. Enumerable.Range(0, subject.RunOfTrial.Count).Where(trial => runs.Contains(subject.RunOfTrial[trial]))];
}

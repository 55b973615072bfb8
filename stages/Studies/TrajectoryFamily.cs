using BciPipeline.Common;
using BciPipeline.Decoding;
using BciPipeline.Decoding.Trajectory;
using BciPipeline.Engine.Manifests;
using BciPipeline.Stages.Align;
using BciPipeline.Stages.Evaluate;
using BciPipeline.Stages.Evaluate.Trajectory;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Ingest;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Replay;
using static BciPipeline.Stages.Studies.TrajectorySettings;

namespace BciPipeline.Stages.Studies;

/// <summary>
/// Regression of a target's kinematics, replayed block by block over sessions (Srisrisawang and Müller-Putz 2023).
/// </summary>
internal sealed class TrajectoryFamily : IMethodFamily
{
    private static readonly Setting[] OfBlocks =
        [.. TargetSource.All, Electrodes.Pattern, .. PreprocessSettings.All, Blocks, Decimate, Lags];

    private static readonly Setting[] OfFeatures = [AlignSettings.Method, Space, Head, .. OfConductor];

    private static readonly Setting[] Read =
        [StudySettings.Seed, .. OfBlocks.Union(OfFeatures).Union(OfDecoder), Strategy, CalibrationBlock, ShuffleCount];

    public Setting Selector => Regression;

    public IEnumerable<Setting> Settings => Read;

    public IEnumerable<MethodPart> Parts =>
    [
        .. PartsOf(Regression, TrajectoryCatalogue.Regressions),
        .. PartsOf(Kalman, TrajectoryCatalogue.Filters),
        .. PartsOf(Strategy, TrajectoryCatalogue.Strategies),
    ];

    public Method? Define(Settings point)
    {
        var settings = point.Only(Read);
        var (strategy, isAligned) = (settings.Get(Strategy), SpaceStage.IsAligned(settings));
        var prefix = isAligned ? $"{settings.Get(AlignSettings.Method).Name}-" : "";
        var access = strategy.Method.Latest > 0 ? Access.Labelled : isAligned ? Access.Unlabelled : Access.None;
        return new($"{prefix}{settings.Get(Space)}-{strategy.Name}", access, settings);
    }

    public Findings Plan(StudyPlan plan, IReadOnlyList<Method> methods)
    {
        var cohort = Electrodes.Attach(plan.Cohort, methods[0].Settings);
        List<Course> courses = [];
        foreach (var sharingBlocks in Sharing(methods, OfBlocks))
        {
            var blocked = BlockStage.Plan(plan.Graph, cohort, sharingBlocks[0].Settings);
            var calibration = Calibration(plan, blocked, sharingBlocks[0].Settings);
            courses.AddRange(Sharing(sharingBlocks, OfFeatures).SelectMany(group => Replay(plan, blocked, calibration, group)));
        }

        courses = [.. methods.SelectMany(method => courses.Where(course => course.Method == method))];
        if (courses.Find(course => course.Blocks.Count == 0) is { } idle)
        {
            throw new InputException(
                $"{cohort.Path}: {idle.Method.Name} has nothing to learn from before any block of {idle.Subject}. "
                + $"Add another subject, or change {Strategy}.");
        }

        List<Outcome> outcomes =
            [.. courses.GroupBy(course => course.Subject).Select(own => TrajectoryScoring.Plan(plan.Graph, [.. own]))];
        var report = TrajectoryReport.Plan(plan, courses, outcomes);
        return new(outcomes, results => results.Has(report) ? results.Read(report) : []) { Metrics = TrajectoryScoring.Metrics };
    }

    /// <summary>Plans methods that have the same features.</summary>
    private static IEnumerable<Course> Replay(StudyPlan plan, BlockedCohort cohort, string calibration, List<Method> methods)
    {
        var settings = methods[0].Settings;
        var head = settings.Get(Space) == FeatureSpace.Source ? HeadModel.Of(plan.Graph, settings) : null;
        var subjects = cohort.Subjects
            .Select(each => (each.Subject.Name, Blocks: SpaceStage.Plan(plan.Graph, each, head, cohort.Settings, settings)))
            .ToList();
        foreach (var (name, blocks) in subjects)
        {
            List<LabelledBlock> pool =
                [.. subjects.Where(other => other.Name != name).SelectMany(
                    other => other.Blocks.Where(each => each.Name == calibration).Take(1))];
            if (pool.Count == 0)
            {
                plan.Graph.Notice(
                    "There is no other subject to learn from, so decoding starts after the first calibration block.", name);
            }

            foreach (var method in methods)
            {
                yield return new(
                    name, method, head, TrajectoryReplay.Plan(plan.Graph, name, blocks, pool, calibration, method.Settings));
            }
        }
    }

    /// <summary>The name of the calibration block. Unless it is given, it is the one with which most sessions begin.</summary>
    private static string Calibration(StudyPlan plan, BlockedCohort cohort, Settings settings)
    {
        var sessions = cohort.Subjects.SelectMany(subject => subject.Blocks.GroupBy(block => block.Session, block => block.Name)
            .Select(names => (Subject: subject.Subject.Name, Names: names))).ToList();
        EvaluateStage.CheckName(settings, CalibrationBlock, [.. sessions.SelectMany(session => session.Names).Distinct()]);
        var name =
            settings.GetOr(CalibrationBlock, sessions.CountBy(session => session.Names.First()).MaxBy(each => each.Value).Key);
        foreach (var (subject, names) in sessions.Where(session => !session.Names.Contains(name)))
        {
            plan.Graph.Notice($"Session {names.Key} has no block {name}, so no decoder learns from it.", subject);
        }

        return name;
    }

    private static IEnumerable<List<Method>> Sharing(IEnumerable<Method> methods, IReadOnlyList<Setting> settings) =>
        methods.GroupBy(method => method.Settings.Only(settings).ToJson()).Select(group => group.ToList());

    private static IEnumerable<MethodPart> PartsOf<T>(Setting setting, IEnumerable<CatalogueEntry<T>> entries) =>
        entries.Select(entry => new MethodPart(setting, entry.Name, entry.Summary, entry.Citation));
}

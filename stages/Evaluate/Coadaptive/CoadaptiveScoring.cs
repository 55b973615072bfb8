using BciPipeline.Decoding.Classifiers;
using BciPipeline.Decoding.Coadaptive;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Evaluate.Summaries;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Replay;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Evaluate.Coadaptive;

/// <summary>The units of one method on one session.</summary>
internal sealed record ScoredSession(
    Method Method, SubjectSession Session, Unit<PlayedSession> Played, Unit<Spectra> Spectra, Unit<Scores> Scores)
{
    /// <summary>NaN where there is no such score.</summary>
    public double Value(Results results, string metric, string block) =>
        results.Read(Scores).Groups.FirstOrDefault(group => group.Key.Block == block) is { } group
        && group.Metrics.IndexOf(metric) is >= 0 and var row ? group.Values[row] : double.NaN;

    public double[] ByRun(Results results, string metric) =>
        [.. Session.Layout.Runs.Select(run => Value(results, metric, run.Name))];
}

/// <summary>
/// Scores a session as a whole, by stage and by run. Ticks are pooled within each. The calibration trials are a block of their
/// own, so that all schedules are judged on the same trials; only the stars are as the player saw them, those of sham feedback
/// included.
/// </summary>
internal static class CoadaptiveScoring
{
    public const string SampleAccuracy = "sample_accuracy", TrialAccuracy = "trial_accuracy", Hits = "hits";
    public const string Stars = "stars", Ceiling = "stars_ceiling", StarShare = "stars_share";
    public const string OfflineAccuracy = "offline_accuracy", RSquared = "r2", Fisher = "fisher";
    public const string Divergence = "kld", Nonstationarity = "nonstationarity", Stability = "feature_stability", Erd = "erd";
    public const string Calibration = "calibration", Adaptive = "adaptive", Frozen = "frozen";

    private static readonly ArtifactKind<Scores> Kind = Scores.Kind("coadaptive-scores", 1);
    private static readonly Setting<string> MethodName = new("method", ValueKind.Text, "The name that the scores carry.");

    private static readonly Setting<int> Folds =
        new("evaluate.folds", ValueKind.Integer(2, 100), 3, "The folds of trials behind offline_accuracy.");

    private static readonly Setting<int> Best = new(
        "evaluate.stability.best", ValueKind.Integer(1), 10, "How many of each run's best spectral features are compared.");

    public static IReadOnlyList<Setting> Keys { get; } = [Folds, Best];

    public static IReadOnlyList<string> Metrics { get; } =
    [
        SampleAccuracy, TrialAccuracy, Hits, Stars, Ceiling, StarShare,
        OfflineAccuracy, RSquared, Fisher, Divergence, Nonstationarity, Stability, Erd,
    ];

    public static ScoredSession Plan(
        WorkGraph graph, Method method, SubjectSession session, Unit<PlayedSession> played, Unit<Spectra> spectra)
    {
        Setting[] read =
        [
            .. Keys, MethodName, StudySettings.Seed, CoadaptiveSettings.Calibration, CoadaptiveSettings.FreezeAfter,
            Preprocess.PreprocessSettings.Channels, BandPowerSettings.Centres, BandPowerSettings.Bands,
        ];
        var named = session with { Settings = session.Settings.With(MethodName, method.Name) };
        var scores = named.Add(graph, Kind, read, [session.Labels, played, spectra], context =>
            Score(context, new(MethodId.Of(method), session.Name), session, context.Read(played), context.Read(spectra)));
        return new(method, session, played, spectra, scores);
    }

    private static void Score(UnitContext context, ScoreKey whole, SubjectSession subject, PlayedSession played, Spectra spectra)
    {
        var (settings, layout, session, scores) = (context.Settings, subject.LayoutIn(context), played.Session, new Scores());
        var (timeline, labels) = (layout.Timeline, layout.Own(context.Read(subject.Labels)));
        var (calibration, runs) = (settings.Get(CoadaptiveSettings.Calibration), timeline.Runs);
        var ofRuns = MeasureRuns(context, timeline, new Separability(timeline, played.ReadFeatures(), labels), spectra);
        var freeze = CoadaptiveSettings.AdaptiveRuns(settings, runs);
        (string, int First, int End)[] blocks =
        [
            ("", 0, runs), (Adaptive, 0, freeze), (Frozen, freeze, runs),
            .. layout.Runs.Select((run, i) => (run.Name, i, i + 1)),
        ];
        foreach (var (block, first, end) in blocks.Where(each => each.First < each.End))
        {
            var (group, trials) = (scores.For(whole with { Block = block }), timeline.TrialsIn(first, end));
            var judged = Array.FindAll(trials, trial => trial >= calibration);
            var performance = AddPerformance(group, judged);
            double Total(int[] stars, int[] chosen) => chosen.Sum(trial => stars[trial]);
            group.Add(Stars, Total(session.Stars, trials) / (end - first));
            group.Add(Ceiling, Total(session.Ceiling, trials) / (end - first));
            var (won, possible) = (Total(session.Stars, judged), Total(session.Ceiling, judged));
            group.Add(StarShare, performance.Trials > 0 && possible > 0 ? won / possible : double.NaN);
            foreach (var (metric, byRun) in ofRuns)
            {
                group.Add(metric, MethodScores.Mean(byRun[first..end]));
            }

            var commonest = Math.Max(performance.ImageryTrials, performance.Trials - performance.ImageryTrials);
            scores.Tested ??= new(performance.Trials, 2, commonest);
        }

        AddPerformance(scores.For(whole with { Block = Calibration }), [.. Enumerable.Range(0, calibration)]);
        var changes = from centre in BandPowerSettings.CentresOf(settings)
                      from band in BandPowerSettings.BandsOf(settings)
                      select spectra.MeanChange(centre, band.Low, band.High);
        scores.For(whole).Add(Erd, MethodScores.Mean([.. changes]));
        scores.Write(context.Output);

        Performance AddPerformance(ScoreGroup group, int[] trials)
        {
            var performance = Performance.Of(timeline, labels, session.LogOdds, trials);
            group.Add(SampleAccuracy, performance.SampleAccuracy);
            group.Add(TrialAccuracy, performance.TrialAccuracy);
            group.Add(Hits, performance.Hits);
            return performance;
        }
    }

    /// <summary>
    /// The measures of the signal. Their bias depends on how many vectors go in, so stages of unequal length compare fairly only
    /// as means over runs. A measure between two runs belongs to the later.
    /// </summary>
    private static (string Metric, double[] ByRun)[] MeasureRuns(
        UnitContext context, Timeline timeline, Separability separability, Spectra spectra)
    {
        var runs = Enumerable.Range(0, timeline.Runs).ToArray();
        var moments = Array.ConvertAll(runs, run => separability.ByClass(timeline.TrialsIn(run, run + 1)));
        var rest = Array.ConvertAll(moments, run => run[Tasks.Rest]);
        var imagery = Array.ConvertAll(moments, run => run[Tasks.Imagery]);
        var (folds, best) = (context.Settings.Get(Folds), context.Settings.Get(Best));
        return
        [
            (OfflineAccuracy, Each(run =>
                separability.OfflineAccuracy(timeline.TrialsIn(run, run + 1), folds, context.Random($"{run}")))),
            (RSquared, OfBestFeature(Separability.RSquared)),
            (Fisher, OfBestFeature(Separability.Fisher)),
            (Divergence, Each(run => Separability.Divergence(imagery[run], rest[run]))),
            (Nonstationarity, Each(run => run == 0 ? double.NaN : Separability.Divergence(imagery[run], imagery[run - 1]))),
            (Stability, Each(run => run == 0 ? double.NaN : spectra.Stability(run, best))),
        ];

        double[] Each(Converter<int, double> measure) => Array.ConvertAll(runs, measure);

        double[] OfBestFeature(Func<Moments, Moments, int, double> measure)
        {
            var (allRest, allImagery) = (rest.Aggregate((a, b) => a.Pool(b)), imagery.Aggregate((a, b) => a.Pool(b)));
            var feature = Enumerable.Range(0, allRest.Mean.Length).MaxBy(each => measure(allRest, allImagery, each));
            return Each(run => measure(rest[run], imagery[run], feature));
        }
    }
}

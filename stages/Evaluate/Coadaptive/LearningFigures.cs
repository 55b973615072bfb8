using BciPipeline.Numerics.Statistics;
using BciPipeline.Reports.Charts;
using BciPipeline.Reports.Documents;
using BciPipeline.Stages.Evaluate.Summaries;
using static BciPipeline.Stages.Evaluate.Coadaptive.CoadaptiveScoring;

namespace BciPipeline.Stages.Evaluate.Coadaptive;

/// <summary>How the measures move from run to run, and which of them go with online accuracy.</summary>
internal static class LearningFigures
{
    private static readonly string[] OfDecoder = [SampleAccuracy, TrialAccuracy, StarShare];
    private static readonly string[] OfUser = [OfflineAccuracy, RSquared, Fisher, Divergence, Nonstationarity, Stability];

    public static IEnumerable<Block> Blocks(IReadOnlyList<MethodResults> methods, string note)
    {
        var first = methods[0];
        if (first.Runs > 1)
        {
            yield return new Figure(
                "runs", $"Means over subjects in each run of a session{note}.",
                new Panels(
                    [.. OfDecoder.Select(metric => ByRun(first, metric, [.. methods.Select(method => Line(method, metric))]))])
                {
                    Key = new Legend([.. methods.Select(method => Line(method, SampleAccuracy))]),
                });
            yield return new Figure(
                "separability",
                $"What the users' signals offer, with {first.Name}{note}: means and 95% intervals over subjects. "
                    + "Non-stationarity and feature stability compare a run with the one before.",
                new Panels([.. OfUser.Select(metric => ByRun(first, metric, [Line(first, metric, withBand: true)]))]));
            yield return new Folded("Tests between any two runs", [RunPairs(first, note)]);
        }

        yield return new Table(
            $"{first.Name}{note}. A trend is each subject's least-squares change per run, tested against 0 (Wilcoxon). "
                + $"r is Pearson's, over subjects, with {SampleAccuracy}.",
            [new("metric", IsText: true), new("trend"), new("p"), new("r"), new("p")],
            [.. OfDecoder.Concat(OfUser).Select(metric => TrendRow(first, metric))]);
    }

    private static XyChart ByRun(MethodResults method, string metric, Series[] lines)
    {
        var freeze = method.Schedule.AdaptiveRuns;
        var runs = new Axis("run")
        {
            Minimum = 1,
            Maximum = method.Runs,
            Ticks = method.Runs <= 12 ? lines[0].X : null,
            Guides = freeze < method.Runs ? [new(freeze + 0.5, "freeze")] : [],
        };
        return new(runs, new MetricFormat(metric).Axis, lines) { Width = 325, Height = 220, HasLegend = false };
    }

    private static Series Line(MethodResults method, string metric, bool withBand = false)
    {
        var runs = Enumerable.Range(0, method.Runs).Select(run => MethodScores.Estimate(method.OfRun(metric, run))).ToArray();
        return new(method.Name, [.. runs.Select((_, run) => run + 1.0)], Array.ConvertAll(runs, run => run.Mean))
        {
            Band = withBand ? (Array.ConvertAll(runs, run => run.Low), Array.ConvertAll(runs, run => run.High)) : null,
        };
    }

    private static Table RunPairs(MethodResults method, string note)
    {
        string[] metrics = [SampleAccuracy, .. OfUser];
        var runs = Enumerable.Range(0, method.Runs).ToArray();
        var values = Array.ConvertAll(metrics, metric => Array.ConvertAll(runs, run => method.OfRun(metric, run)));
        var rows = from one in runs
                   from other in runs[(one + 1)..]
                   select (Cell[])[$"{one + 1} and {other + 1}", .. values.Select(byRun => Test(byRun[one], byRun[other]))];
        return new(
            $"Wilcoxon p over subjects, for {method.Name}{note}.",
            [new("runs", IsText: true), .. metrics.Select(metric => new Column(metric))], [.. rows]);

        static Cell Test(double[] one, double[] other) =>
            MetricFormat.P(StageTables.Present(one, other) is ([_, ..] x, var y) ? Paired.Wilcoxon(x, y).P : double.NaN);
    }

    private static Cell[] TrendRow(MethodResults method, string metric)
    {
        var runs = Enumerable.Range(0, method.Runs).Select(run => method.OfRun(metric, run)).ToArray();
        double[] slopes = [.. method.Subjects.Select((_, subject) => Slope(Array.ConvertAll(runs, run => run[subject])))
            .Where(double.IsFinite)];
        var (x, y) = StageTables.Present(method.Of(metric), method.Of(SampleAccuracy));
        var format = new MetricFormat(metric);
        var correlation = metric == SampleAccuracy ? new(double.NaN, double.NaN) : Correlation.Test(x, y);
        return
        [
            format.Heading, format.Difference(Descriptive.Mean(slopes)),
            MetricFormat.P(Paired.Wilcoxon(slopes, new double[slopes.Length]).P),
            MetricFormat.Signed(correlation.Statistic, 2), MetricFormat.P(correlation.P),
        ];
    }

    private static double Slope(double[] byRun)
    {
        var (x, y) = StageTables.Present([.. byRun.Select((_, run) => (double)run)], byRun);
        var middle = Descriptive.Mean(x);
        return x.Zip(y).Sum(point => (point.First - middle) * point.Second) / x.Sum(run => (run - middle) * (run - middle));
    }
}

using BciPipeline.Decoding.Coadaptive;
using BciPipeline.Numerics.Statistics;
using BciPipeline.Reports.Charts;
using BciPipeline.Reports.Documents;
using BciPipeline.Stages.Evaluate.Summaries;
using static BciPipeline.Stages.Evaluate.Coadaptive.CoadaptiveScoring;

namespace BciPipeline.Stages.Evaluate.Coadaptive;

/// <summary>Paired comparisons over subjects: two-sided and, as in the paper, not corrected for their number.</summary>
internal static class StageTables
{
    private const string Tests = "Means ± standard deviations over subjects; paired, two-sided tests without correction.";

    private static readonly Column[] TestColumns = [new("difference"), new("Wilcoxon p"), new("t-test p"), new("subjects")];

    public static IEnumerable<Block> Stages(IReadOnlyList<MethodResults> methods, string note)
    {
        var first = methods[0];
        var (adaptive, frozen) = (first.Of(SampleAccuracy, Adaptive), first.Of(SampleAccuracy, Frozen));
        if (Present(adaptive, frozen) is ([_, ..] before, var after))
        {
            yield return new Paragraph(
                $"{first.Name} decides {100 * before.Average():F1}% of the ticks rightly before the freeze and "
                + $"{100 * after.Average():F1}% after it (Wilcoxon p {MetricFormat.P(Paired.Wilcoxon(after, before).P)}). "
                + CostOfFreezing(methods));
            yield return ByStage(methods, note);
            yield return new Table(
                $"{first.Name}, by stage{note}. Sham feedback wins stars too, so they are compared as {StarShare}, the share "
                    + $"of the ceiling won after calibration. {Tests}",
                [new("metric", IsText: true), new(Adaptive), new(Frozen), .. TestColumns],
                [.. Metrics.Except([Stars, Ceiling, Erd]).Select(metric =>
                    Row([new MetricFormat(metric).Heading], metric, first.Of(metric, Adaptive), first.Of(metric, Frozen)))]);
        }

        var rows = from stage in (string[])[Adaptive, Frozen]
                   from other in methods.Skip(1)
                   where other.Of(SampleAccuracy, stage).Any(double.IsFinite)
                   select Row(
                       [stage, other.Name], SampleAccuracy, first.Of(SampleAccuracy, stage), other.Of(SampleAccuracy, stage));
        if (rows.ToList() is [_, ..] comparisons)
        {
            yield return new Table(
                $"{SampleAccuracy} (%) of the other methods against {first.Name}, on the same runs{note}. {Tests}",
                [new("stage", IsText: true), new("method", IsText: true), new(first.Name), new("this method"), .. TestColumns],
                comparisons);
        }

        foreach (var method in methods.Where(method => method.Of(SampleAccuracy, Calibration).Any(double.IsFinite)))
        {
            yield return new Paragraph("In the calibration trials, where other methods give sham feedback and which no other "
                + $"accuracy counts, {method.Name} decides {Spread(SampleAccuracy, method.Of(SampleAccuracy, Calibration))}% "
                + "of the ticks rightly.");
        }
    }

    public static Table Subjects(MethodResults method, string note)
    {
        string[] metrics = [SampleAccuracy, TrialAccuracy, Hits, Stars, Ceiling, OfflineAccuracy, Erd];
        var values = metrics.ToDictionary(metric => metric, metric => method.Of(metric));
        var rows = from subject in method.Subjects.Index()
                   orderby values[SampleAccuracy][subject.Index] descending
                   select (Cell[])[subject.Item, .. metrics.Select(each => (Cell)Value(each, values[each][subject.Index]))];
        return new(
            $"{method.Name}{note}. Hits are the share of imagery trials that the majority vote found. Stars are per run, "
                + "with those of sham feedback, and their ceiling is what faultless play collects in trials of these lengths.",
            [new("subject", IsText: true), .. metrics.Select(metric => new Column(new MetricFormat(metric).Heading))],
            [.. rows, ["mean ± s.d.", .. metrics.Select(metric => (Cell)Spread(metric, values[metric]))]]);
    }

    public static Table Questions(IReadOnlyList<Question> questions, MethodResults method)
    {
        return new(
            $"Answers after each stage. {Tests} r is Pearson's, between the answers and the {SampleAccuracy} of {method.Name} "
                + "in that stage, over the subjects whom the study knows by name.",
            [new("question", IsText: true), new(Adaptive), new(Frozen), .. TestColumns, new($"r {Adaptive}"), new($"r {Frozen}")],
            [.. questions.Select(question => (Cell[])
            [
                .. Row([question.Name], Stars, question.Adaptive, question.Frozen),
                WithAccuracy(question.Subjects, question.Adaptive, Adaptive),
                WithAccuracy(question.Subjects, question.Frozen, Frozen),
            ])]);

        Cell WithAccuracy(IReadOnlyList<string> subjects, double[] answers, string stage)
        {
            var accuracies = method.Subjects.Zip(method.Of(SampleAccuracy, stage))
                .ToLookup(each => each.First, each => each.Second, StringComparer.OrdinalIgnoreCase);
            var (x, y) = Present(answers, [.. subjects.Select(name => accuracies[name].FirstOrDefault(double.NaN))]);
            var (r, p) = Correlation.Test(x, y);
            return MetricFormat.Signed(r, 2) + (double.IsNaN(p) ? "" : $" (p {MetricFormat.P(p)})");
        }
    }

    /// <summary>The pairs in which both values are there.</summary>
    public static (double[] X, double[] Y) Present(double[] x, double[] y) =>
        ([.. x.Where((value, i) => double.IsFinite(value + y[i]))], [.. y.Where((value, i) => double.IsFinite(value + x[i]))]);

    public static string Value(string metric, double value) => new MetricFormat(metric).Value(value, Extra(metric));

    /// <summary>The stages also differ in time, so only a decoder that adapts in the same runs shows the cost.</summary>
    private static string CostOfFreezing(IReadOnlyList<MethodResults> methods)
    {
        if (methods[0].Schedule.Freezing == Freezing.Never
            || methods.FirstOrDefault(method => method.Schedule.Freezing == Freezing.Never) is not { } adapting)
        {
            return "The stages also differ in time, so the cost of freezing shows only between schedules, on the same runs.";
        }

        var (frozen, kept) = Present(methods[0].Of(SampleAccuracy, Frozen), adapting.Of(SampleAccuracy, Frozen));
        var gain = MethodScores.Estimate([.. kept.Zip(frozen, (one, other) => one - other)]);
        var format = new MetricFormat(SampleAccuracy);
        return $"Freezing costs {format.Value(gain.Mean)} points against {adapting.Name} on the same runs (95% interval "
            + $"{format.Interval(gain.Low, gain.High)}, Wilcoxon p {MetricFormat.P(Paired.Wilcoxon(kept, frozen).P)}).";
    }

    private static Figure ByStage(IReadOnlyList<MethodResults> methods, string note)
    {
        var format = new MetricFormat(SampleAccuracy);
        var rows = from stage in ((string[])[Adaptive, Frozen]).Index()
                   from method in methods
                   let values = method.Of(SampleAccuracy, stage.Item)
                   let estimate = MethodScores.Estimate(values)
                   where estimate.Count > 0
                   select new Interval($"{method.Name}, {stage.Item} runs", estimate.Mean, estimate.Low, estimate.High)
                   {
                       Points = values,
                       Note = format.Value(estimate.Mean),
                       Colour = stage.Index,
                   };
        return new(
            "stages", $"Means and 95% intervals before and after the freeze{note}. Each grey dot is a subject.",
            new IntervalChart(format.Axis, [.. rows]));
    }

    private static Cell[] Row(Cell[] heading, string metric, double[] first, double[] second)
    {
        var (x, y) = Present(first, second);
        var difference = new MetricFormat(metric).Difference(Descriptive.Mean(y) - Descriptive.Mean(x), Extra(metric));
        return [.. heading, Spread(metric, x), Spread(metric, y), difference, P(Paired.Wilcoxon(y, x)), P(Paired.TTest(y, x)),
            $"{x.Length}"];

        static Cell P(Significance test) => new(MetricFormat.P(test.P), test.P < 0.05 ? Emphasis.Strong : Emphasis.None);
    }

    private static string Spread(string metric, double[] values) =>
        MethodScores.Estimate(values) is var estimate && estimate.Count > 1
            ? $"{Value(metric, estimate.Mean)} ± {Value(metric, estimate.StandardDeviation)}"
            : Value(metric, estimate.Mean);

    /// <summary>Counts get one decimal instead of three.</summary>
    private static int Extra(string metric) => metric is Stars or Ceiling ? -2 : 0;
}

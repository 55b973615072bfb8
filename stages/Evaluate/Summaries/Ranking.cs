using BciPipeline.Engine.Manifests;
using BciPipeline.Numerics.Statistics;
using BciPipeline.Reports.Documents;

namespace BciPipeline.Stages.Evaluate.Summaries;

/// <summary>A method's place in a ranking.</summary>
public sealed record Standing(MethodScores Scores, string Label, double[] BySubject, Estimate Estimate)
{
    public bool IsBaseline { get; init; }

    /// <summary>The label of the baseline that <see cref="Comparison"/> refers to.</summary>
    public string? Baseline { get; init; }

    public Comparison? Comparison { get; init; }
}

/// <summary>The methods that one metric ranks, the best first.</summary>
public sealed record Ranking(MetricFormat Format, IReadOnlyList<Standing> Standings, Testing Testing, TestedTrials? Tested)
{
    /// <summary>The accuracy of guessing, for a ranking by accuracy.</summary>
    public double? ChanceLevel => Format.IsAccuracy && Tested is not null ? 1.0 / Tested.Classes : null;

    /// <summary>The accuracy that one subject must exceed to be better than guessing.</summary>
    public double? ChanceThreshold => ChanceLevel is { } level ? Chance.Threshold(Tested!.Count, level, Testing.Alpha) : null;

    /// <summary>The result in a few sentences.</summary>
    public string Finding()
    {
        var best = Standings[0];
        var interval = best.Estimate.Count > 1 ? $" (95% interval {Format.Interval(best.Estimate.Low, best.Estimate.High)})" : "";
        var score = Standings.Count > 1 ? $"the highest mean {Format.Metric}," : $"a mean {Format.Metric} of";
        var text = $"{best.Label} has {score} {Format.Value(best.Estimate.Mean)}{Format.Unit}{interval}.";
        if (best.Comparison is not { } comparison)
        {
            return text;
        }

        var tested = Standings.Count(each => each.Comparison is not null);
        var better = Standings.Count(each => each.Comparison is { IsSignificant: true, Difference.Mean: > 0 });
        return $"{text} The baseline, {best.Baseline}, has {Format.Value(comparison.Reference)}{Format.Unit}. "
            + $"Significantly better than {(Baselines().Count > 1 ? "their" : "the")} baseline: {better} of {tested}.";
    }

    /// <summary>What the numbers of the ranking are, in a few sentences.</summary>
    public IEnumerable<string> Notes()
    {
        var budgets = DistinctBudgets() is [var common and not ""] ? $", with {common} labelled trials" : "";
        var subjects = Standings.Max(standing => standing.Estimate.Count);
        yield return $"Mean {Format.Metric} over {subjects} subject{(subjects == 1 ? "" : "s")}{budgets}.";
        if (Baselines() is { Count: > 0 } baselines)
        {
            var against = baselines is [var only] ? only : "the baseline";
            yield return $"Against {against}: {Testing.Description}; * is p < {Testing.Alpha}.";
        }

        if (ChanceLevel is { } level && Tested is { } tested)
        {
            yield return $"Chance is {Format.Value(level)}%; with {tested.Count} trials, " +
                $"one subject must exceed {Format.Value(ChanceThreshold!.Value)}% to beat it.";
            if ((double)tested.Commonest / tested.Count is var share && share > level + 0.1
                && Format.Metric != "balanced_accuracy")
            {
                yield return $"The classes are unbalanced: always choosing the commonest scores {Format.Value(share)}%.";
            }
        }
    }

    /// <summary>One ranking for each metric that heads some of the methods.</summary>
    public static IReadOnlyList<Ranking> All(Summary summary, Settings settings)
    {
        var testing = new Testing(
            settings.Get(EvaluateSettings.Test),
            settings.Get(EvaluateSettings.Alternative),
            settings.Get(EvaluateSettings.Correction));
        var baselines = settings.GetOr(EvaluateSettings.Baseline, []);
        return
        [
            .. summary.Scores.Where(scores => scores.IsHeadline).GroupBy(scores => scores.Metric).Select(
                methods => new Ranking(new(methods.Key), Rank(summary, methods, baselines, testing), testing, summary.Tested)),
        ];
    }

    /// <param name="others">Further metrics to show the means of, and where to find them.</param>
    public Table ToTable(Summary? others = null)
    {
        var (tested, budgets) = (Baselines().Count > 0, DistinctBudgets().Count > 1);
        var metrics = others?.Scores
            .Where(scores => !scores.IsHeadline && Standings.Any(standing => standing.Scores.Method == scores.Method))
            .Select(scores => scores.Metric).Distinct().Take(3).Select(metric => new MetricFormat(metric)).ToList() ?? [];
        List<(Column Column, Func<Standing, Cell> Cell, bool Shown)> columns =
        [
            (new("#"), each => $"{1 + Standings.Count(other => other.Estimate.Mean > each.Estimate.Mean)}", true),
            (new("method", IsText: true), each => each.Scores.Method.Name, true),
            (new("access", IsText: true), each => each.Scores.Method.Access, true),
            (new("labelled"), each => MethodScores.Describe(each.Scores.RankedBudgets), budgets),
            (new(Format.Heading), each => new(Format.Value(each.Estimate.Mean), Emphasis.Strong), true),
            (new("95% interval"), each => Format.Interval(each.Estimate.Low, each.Estimate.High), true),
            (new("against", IsText: true), each => each.Baseline ?? "", Baselines().Count > 1),
            (new("gain"), Gain, tested),
            (new("p"), each => each.Comparison is { } c ? MetricFormat.P(c.AdjustedP) : "", tested),
            (new("", IsText: true), each => each.Comparison is { IsSignificant: true } ? "*" : "", tested),
        ];
        foreach (var format in metrics)
        {
            columns.Add((new(format.Heading), each => others!.Find(each.Scores.Method, format.Metric) is { } scores
                ? format.Value(MethodScores.Mean(scores.BySubject()))
                : "", true));
        }

        columns.RemoveAll(column => !column.Shown);
        return new(
            string.Join(' ', Notes()),
            columns.ConvertAll(column => column.Column),
            [.. Standings.Select(standing => columns.Select(column => column.Cell(standing)).ToArray())]);
    }

    private static Standing[] Rank(
        Summary summary, IEnumerable<MethodScores> methods, IReadOnlyList<string> names, Testing testing)
    {
        var standings = methods.Select(scores =>
        {
            var values = scores.BySubject();
            var estimate = MethodScores.Estimate(values);
            if (new MetricFormat(scores.Metric).IsAccuracy)
            {
                estimate = estimate with { Low = Math.Max(0, estimate.Low), High = Math.Min(1, estimate.High) };
            }

            return new Standing(scores, summary.Label(scores.Method), values, estimate);
        }).ToList();
        var baselines = names.SelectMany(name => standings.Where(standing => standing.Scores.Method.Name == name)).ToList();
        var against = standings.ConvertAll(standing => baselines.Contains(standing)
            ? null
            : baselines.MaxBy(baseline => Likeness(baseline.Scores.Method, standing.Scores.Method)));
        var comparisons = testing.Adjust(
            [.. standings.Select(
                (standing, i) => against[i] is { } baseline ? testing.Compare(standing.BySubject, baseline.BySubject) : null)]);
        return
        [
            .. standings
                .Select((each, i) => each with
                {
                    IsBaseline = baselines.Contains(each),
                    Baseline = against[i]?.Label,
                    Comparison = comparisons[i],
                })
                .OrderByDescending(standing => standing.Estimate.Mean),
        ];
    }

    /// <summary>
    /// A method meets the first baseline with its access, and preferably with the same brackets after its name.
    /// </summary>
    private static int Likeness(MethodId baseline, MethodId method)
    {
        static string Brackets(string name) => name.Contains('[') ? name[name.IndexOf('[')..] : "";
        return baseline.Access != method.Access ? 0 : Brackets(baseline.Name) == Brackets(method.Name) ? 2 : 1;
    }

    private Cell Gain(Standing standing) => standing.Comparison is { } comparison
        ? Format.Difference(comparison.Difference.Mean)
        : standing.IsBaseline ? "baseline" : "";

    private List<string> Baselines() => [.. Standings.Select(standing => standing.Baseline).OfType<string>().Distinct()];

    private List<string> DistinctBudgets() =>
        [.. Standings.Select(standing => MethodScores.Describe(standing.Scores.RankedBudgets)).Distinct()];
}

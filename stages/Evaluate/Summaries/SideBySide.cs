using BciPipeline.Common;
using BciPipeline.Reports.Documents;

namespace BciPipeline.Stages.Evaluate.Summaries;

/// <param name="Name">How messages refer to the result.</param>
/// <param name="Method">The one method to take from it; null for all.</param>
public sealed record Side(string Name, Summary Summary, string? Method);

/// <summary>A method of result B against one of result A, over the budgets and subjects that both have.</summary>
public sealed record MethodPair(string A, string B, int[] Budgets, Comparison Comparison);

/// <summary>Two results compared by one metric.</summary>
public sealed record SideBySide(
    MetricFormat Format, Testing Testing, IReadOnlyList<MethodPair> Pairs, IReadOnlyList<string> Unmatched)
{
    public string Note =>
        $"Mean {Format.Heading}. B against A: {Testing.Description}; * is p < {Testing.Alpha}. d is Cohen's d_z.";

    /// <summary>Pairs methods of the same name. Two results of one method each are paired whatever their names.</summary>
    public static SideBySide Of(Side a, Side b, string metric, Testing testing)
    {
        var subjects = a.Summary.Subjects.Intersect(b.Summary.Subjects).ToList();
        if (subjects.Count == 0)
        {
            throw new InputException(
                $"{a.Name} and {b.Name} have no subject in common, so nothing can be paired. Compare results on the same data.");
        }

        var (references, candidates) = (Pick(a, metric), Pick(b, metric));
        var single = references.Count == 1 && (a.Method is not null || candidates.Count == 1);
        List<MethodPair> pairs = [];
        foreach (var candidate in candidates)
        {
            var namesakes = references.FindAll(each => each.Method.Name == candidate.Method.Name);
            var reference = single ? references[0]
                : namesakes.Count == 1 ? namesakes[0]
                : namesakes.Find(each => each.Method == candidate.Method);
            var common = reference?.Budgets.Intersect(candidate.Budgets).ToArray() ?? [];
            if (reference is not null && common.Length > 0)
            {
                var budgets = (candidate with { Budgets = common }).RankedBudgets;
                var comparison = testing.Compare(
                    Values(b, candidate, budgets, subjects), Values(a, reference, budgets, subjects));
                pairs.Add(new(a.Summary.Label(reference.Method), b.Summary.Label(candidate.Method), budgets, comparison));
            }
        }

        if (pairs.Count == 0)
        {
            throw new InputException($"{a.Name} and {b.Name} share no method at the same number of labelled trials. "
                + "Choose what to compare with --method-a and --method-b.");
        }

        var adjusted = testing.Adjust(pairs.ConvertAll(pair => pair.Comparison));
        var unmatched = candidates.Select(each => b.Summary.Label(each.Method)).Except(pairs.Select(pair => pair.B))
            .Union(references.Where(_ => b.Method is null).Select(each => a.Summary.Label(each.Method)).Except(
                pairs.Select(pair => pair.A)));
        return new(new(metric), testing, [.. pairs.Select((pair, i) => pair with { Comparison = adjusted[i]! })], [.. unmatched]);
    }

    public Table ToTable() => new(
        Note,
        [
            new("method", IsText: true), new("labelled"), new("subjects"), new("A"), new("B"), new("gain"), new("95% interval"),
            new("d"), new("p"), new("", IsText: true),
        ],
        [
            .. Pairs.Select(pair => pair.Comparison is var each ? new Cell[]
            {
                pair.A == pair.B ? pair.A : $"{pair.A} → {pair.B}",
                MethodScores.Describe(pair.Budgets), $"{each.Difference.Count}",
                Format.Value(each.Reference), Format.Value(each.Mean), Format.Difference(each.Difference.Mean),
                Format.Interval(each.Difference.Low, each.Difference.High), MetricFormat.Signed(each.EffectSize, 2),
                MetricFormat.P(each.AdjustedP), each.IsSignificant ? "*" : "",
            } : []),
        ]);

    private static List<MethodScores> Pick(Side side, string metric)
    {
        InputException Unknown(string kind, string name, IEnumerable<string> known) =>
            new($"{side.Name} has no {kind} '{name}'. Did you mean '{Spelling.Nearest(name, known)}'?");
        var scored = side.Summary.Scores.Where(scores => scores.Metric == metric).ToList();
        var picked = scored.FindAll(scores => side.Method is null || side.Summary.Label(scores.Method) == side.Method);
        return scored.Count == 0 ? throw Unknown("metric", metric, side.Summary.Scores.Select(scores => scores.Metric))
            : picked.Count == 0 ? throw Unknown(
                "method", side.Method!, scored.Select(scores => side.Summary.Label(scores.Method)))
            : picked;
    }

    private static double[] Values(Side side, MethodScores scores, int[] budgets, List<string> subjects)
    {
        var values = side.Summary.Subjects.Zip(scores.BySubject(budgets)).ToDictionary();
        return [.. subjects.Select(subject => values[subject])];
    }
}

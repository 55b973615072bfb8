using BciPipeline.Numerics.Statistics;

namespace BciPipeline.Stages.Evaluate.Summaries;

/// <summary>One metric of one method, averaged over repeats.</summary>
/// <param name="Budgets">The numbers of labelled trials, ascending; −1 where that does not apply.</param>
/// <param name="Values">Budgets × the summary's subjects; NaN where a subject has no score.</param>
/// <param name="IsHeadline">Whether the method is ranked by this metric.</param>
public sealed record MethodScores(MethodId Method, string Metric, int[] Budgets, double[][] Values, bool IsHeadline)
{
    /// <summary>
    /// The budgets that make a method's score: those above 0 if there are any, as in Wu et al. (2020), because some methods
    /// do not exist without labelled trials.
    /// </summary>
    public int[] RankedBudgets => Budgets[^1] > 0 ? Array.FindAll(Budgets, budget => budget > 0) : Budgets;

    /// <summary>Each subject's mean over <paramref name="budgets"/>, by default the ranked ones.</summary>
    public double[] BySubject(IReadOnlyList<int>? budgets = null)
    {
        budgets ??= RankedBudgets;
        var (means, row) = (new double[Values[0].Length], new double[budgets.Count]);
        for (var subject = 0; subject < means.Length; subject++)
        {
            for (var i = 0; i < row.Length; i++)
            {
                row[i] = Values[Array.IndexOf(Budgets, budgets[i])][subject];
            }

            means[subject] = Mean(row);
        }

        return means;
    }

    /// <summary>The mean over subjects at each budget.</summary>
    public double[] ByBudget() => Array.ConvertAll(Values, Mean);

    /// <summary>The mean of the values that are not NaN.</summary>
    public static double Mean(double[] values) => Descriptive.Mean(Present(values));

    /// <summary>The mean and interval of the values that are not NaN.</summary>
    public static Estimate Estimate(double[] values) => Numerics.Statistics.Estimate.Of(Present(values));

    /// <summary>Budgets in words: <c>4</c>, <c>4, 8</c> or <c>4–20</c>.</summary>
    public static string Describe(IReadOnlyList<int> budgets) => budgets switch
    {
        [] or [ScoreGroup.None] => "",
        [var first, _, .., var last] => $"{first}–{last}",
        _ => string.Join(", ", budgets),
    };

    private static ReadOnlySpan<double> Present(double[] values)
    {
        var (present, count) = (new double[values.Length], 0);
        foreach (var value in values)
        {
            present[count] = value;
            count += double.IsNaN(value) ? 0 : 1;
        }

        return present.AsSpan(0, count);
    }
}

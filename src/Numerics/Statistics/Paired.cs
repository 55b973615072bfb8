using MathNet.Numerics.Distributions;

namespace BciPipeline.Numerics.Statistics;

/// <summary>Comparisons of two samples whose values come in pairs, through the differences d = x − y.</summary>
public static class Paired
{
    private const int ExactUpTo = 15;

    /// <summary>Values this close, relative to their size, differ by rounding alone: 0.7 − 0.6 must tie with 0.6 − 0.5.</summary>
    private const double Rounding = 1e-12;

    public static double[] Differences(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(y.Length, x.Length);
        var differences = new double[x.Length];
        for (var i = 0; i < x.Length; i++)
        {
            differences[i] = Math.Abs(x[i] - y[i]) <= Rounding * Math.Abs(x[i]) ? 0 : x[i] - y[i];
        }

        return differences;
    }

    /// <summary>Cohen's d_z = mean(d) / sd(d); 0 for identical samples.</summary>
    public static double EffectSize(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var differences = Differences(x, y);
        var (mean, deviation) = (Descriptive.Mean(differences), Descriptive.StandardDeviation(differences));
        return mean == 0 && deviation == 0 ? 0 : mean / deviation;
    }

    /// <summary>t = d_z·√n on n − 1 degrees of freedom. Identical samples give t = 0, where SciPy gives NaN.</summary>
    public static Significance TTest(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, Alternative alternative = Alternative.TwoSided)
    {
        var t = EffectSize(x, y) * Math.Sqrt(x.Length);
        return Significance.FromStudent(t, t, x.Length - 1, alternative);
    }

    /// <summary>
    /// The signed-rank test of Wilcoxon (1945). The statistic is the sum of the ranks of |d| over positive d; zeros are dropped
    /// and ties share their mean rank. Up to 15 pairs p is exact, ties included. Above, it is the normal approximation with
    /// mean Σr/2 and variance Σr²/4, which corrects for ties, and no continuity correction.
    /// </summary>
    public static Significance Wilcoxon(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, Alternative alternative = Alternative.TwoSided)
    {
        var differences = Array.FindAll(Differences(x, y), difference => difference != 0);
        if (x.IsEmpty || Array.Exists(differences, double.IsNaN))
        {
            return Significance.Untestable;
        }

        Array.Sort(differences, (a, b) => Math.Abs(a).CompareTo(Math.Abs(b)));
        var ranks = DoubledRanks(differences);
        var (positive, total, squares) = (0L, 0L, 0.0);
        for (var i = 0; i < ranks.Length; i++)
        {
            positive += differences[i] > 0 ? ranks[i] : 0;
            total += ranks[i];
            squares += (double)ranks[i] * ranks[i];
        }

        if (ranks.Length > ExactUpTo)
        {
            var z = (positive - total / 2.0) / Math.Sqrt(squares / 4);
            return Significance.FromTails(positive / 2.0, Normal.CDF(0, 1, z), Normal.CDF(0, 1, -z), alternative);
        }

        // The distribution is symmetric, so the upper tail is the lower tail of the negative ranks.
        return Significance.FromTails(
            positive / 2.0, ShareOfSubsets(ranks, (int)positive), ShareOfSubsets(ranks, (int)(total - positive)), alternative);
    }

    /// <summary>Twice the ranks of values sorted by size, which are whole numbers even where ties share one.</summary>
    private static int[] DoubledRanks(double[] sorted)
    {
        var ranks = new int[sorted.Length];
        for (int first = 0, end; first < sorted.Length; first = end)
        {
            var limit = Math.Abs(sorted[first]) * (1 + Rounding);
            end = first + 1;
            while (end < sorted.Length && Math.Abs(sorted[end]) <= limit)
            {
                end++;
            }

            ranks.AsSpan(first..end).Fill(first + 1 + end);
        }

        return ranks;
    }

    /// <summary>The share of the 2ⁿ subsets of the ranks whose sum is at most <paramref name="limit"/>.</summary>
    private static double ShareOfSubsets(int[] ranks, int limit)
    {
        var ways = new int[limit + 1];
        ways[0] = 1;
        foreach (var rank in ranks)
        {
            for (var sum = limit; sum >= rank; sum--)
            {
                ways[sum] += ways[sum - rank];
            }
        }

        return ways.Sum() / (double)(1 << ranks.Length);
    }
}

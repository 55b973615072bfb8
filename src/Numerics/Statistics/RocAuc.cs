using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;

namespace BciPipeline.Numerics.Statistics;

/// <summary>
/// The area under the ROC curve: the chance that a trial of a class scores above a trial of another, a tie counting half
/// (Hanley and McNeil 1982). Nothing is allocated. The area is NaN if a score is NaN or only one class occurs.
/// </summary>
public static class RocAuc
{
    /// <summary>Up to this many trials, comparing all pairs in vectors is cheaper than sorting.</summary>
    private const int AllPairsUpTo = 512;

    /// <summary>The area for class <paramref name="positive"/> against the rest, from one score per trial.</summary>
    public static double Binary(ReadOnlySpan<int> labels, ReadOnlySpan<float> scores, int positive = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(scores.Length, labels.Length);
        return OneClass(labels, scores, 1, positive);
    }

    /// <summary>The mean area of each class that occurs against the rest, from scores of shape trials × classes.</summary>
    public static double OneVersusRest(ReadOnlySpan<int> labels, ReadOnlySpan<float> scores, int classes)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(scores.Length, labels.Length * classes);
        double sum = 0, present = 0;
        for (var k = 0; k < classes; k++)
        {
            if (labels.Contains(k))
            {
                sum += OneClass(labels, scores[k..], classes, k);
                present++;
            }
        }

        return sum / present;
    }

    private static double OneClass(ReadOnlySpan<int> labels, ReadOnlySpan<float> scores, int stride, int positive)
    {
        var n = labels.Length;
        var rented = n > AllPairsUpTo ? ArrayPool<float>.Shared.Rent(n) : null;
        var buffer = rented is null ? stackalloc float[n + Vector<float>.Count] : rented;
        var (positives, negatives, defined) = (0, 0, true);
        for (var i = 0; i < n; i++)
        {
            var (score, isPositive) = (scores[i * stride], labels[i] == positive ? 1 : 0);
            defined &= !float.IsNaN(score);
            // Positives fill from the front and negatives from the back, without a branch that random labels would defeat.
            buffer[positives] = buffer[n - 1 - negatives] = score;
            positives += isPositive;
            negatives += 1 - isPositive;
        }

        var halfWins = rented is null
            ? HalfWinsOfAllPairs(buffer[..positives], buffer[positives..], negatives)
            : HalfWinsBySorting(buffer[..positives], buffer[positives..n]);
        if (rented is not null)
        {
            ArrayPool<float>.Shared.Return(rented);
        }

        return defined ? halfWins / (2.0 * positives * negatives) : double.NaN;
    }

    private static long HalfWinsOfAllPairs(ReadOnlySpan<float> positives, Span<float> padded, int negatives)
    {
        // NaN compares false either way, so the padding counts for nothing; a true comparison is −1 in every lane.
        padded[negatives..].Fill(float.NaN);
        var sum = Vector<int>.Zero;
        foreach (var others in MemoryMarshal.Cast<float, Vector<float>>(padded))
        {
            foreach (var score in positives)
            {
                var own = new Vector<float>(score);
                sum -= Vector.GreaterThan(own, others) + Vector.GreaterThanOrEqual(own, others);
            }
        }

        return Vector.Sum(sum);
    }

    private static long HalfWinsBySorting(Span<float> positives, Span<float> negatives)
    {
        positives.Sort();
        negatives.Sort();
        var (sum, below, notAbove) = (0L, 0, 0);
        foreach (var score in positives)
        {
            while (below < negatives.Length && negatives[below] < score)
            {
                below++;
            }

            while (notAbove < negatives.Length && negatives[notAbove] <= score)
            {
                notAbove++;
            }

            sum += below + notAbove;
        }

        return sum;
    }
}

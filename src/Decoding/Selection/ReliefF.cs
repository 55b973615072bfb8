using System.Numerics;
using System.Runtime.CompilerServices;
using BciPipeline.Numerics;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Selection;

/// <summary>
/// ReliefF (Kononenko 1994). For each of up to 100 random anchors, a feature loses its mean difference to the nearest trials of
/// the anchor's class, and gains that to the nearest of each other class, weighted by that class's share among the others.
/// Differences are absolute and relative to the feature's range; a class with too few trials gives all that it has.
/// </summary>
internal sealed class ReliefF(bool withSource, int neighbours) : ISelector
{
    private const int Anchors = 100;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Weigh(LabelledAccess access, RandomStream random)
    {
        var trials = withSource ? access.Pooled() : access.Calibration;
        var (columns, labels) = (ScaledColumns(trials.Features), trials.Labels);
        var members = labels.Index().GroupBy(trial => trial.Item, trial => trial.Index).Select(group => group.ToArray()).ToList();
        double[] weights = new double[columns.Rows], distances = new double[labels.Length];
        var nearest = new int[Math.Min(neighbours, labels.Length)];
        foreach (var anchor in random.Permutation(labels.Length).Take(Anchors))
        {
            Measure(columns, anchor, distances);
            var others = labels.Length - labels.Count(labels[anchor]);
            foreach (var group in members)
            {
                var found = FindNearest(group, anchor, distances, nearest);
                var share = (labels[group[0]] == labels[anchor] ? -1 : (double)group.Length / others) / found;
                foreach (var neighbour in nearest.AsSpan(0, found))
                {
                    for (var j = 0; j < weights.Length; j++)
                    {
                        weights[j] += share * Math.Abs(columns[j, anchor] - columns[j, neighbour]);
                    }
                }
            }
        }

        return weights;
    }

    /// <summary>Features × trials, each feature divided by its range.</summary>
    private static Matrix ScaledColumns(Matrix features)
    {
        var columns = features.Transposed();
        for (var j = 0; j < columns.Rows; j++)
        {
            var (least, most) = (double.MaxValue, double.MinValue);
            foreach (var value in columns.Row(j))
            {
                (least, most) = (value < least ? value : least, value > most ? value : most);
            }

            Vectors.Scale(most > least ? 1 / (most - least) : 0, columns.Row(j));
        }

        return columns;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Measure(Matrix columns, int anchor, Span<double> distances)
    {
        distances.Clear();
        for (var j = 0; j < columns.Rows; j++)
        {
            var row = columns.Row(j);
            var (origin, i) = (new Vector<double>(row[anchor]), 0);
            for (; i <= row.Length - Vector<double>.Count; i += Vector<double>.Count)
            {
                (new Vector<double>(distances[i..]) + Vector.Abs(new Vector<double>(row[i..]) - origin)).CopyTo(distances[i..]);
            }

            for (; i < row.Length; i++)
            {
                distances[i] += Math.Abs(row[i] - row[anchor]);
            }
        }
    }

    /// <summary>Fills <paramref name="nearest"/> by insertion, and returns how many there are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int FindNearest(int[] candidates, int anchor, double[] distances, int[] nearest)
    {
        var (found, bound) = (0, double.PositiveInfinity);
        foreach (var candidate in candidates)
        {
            if (distances[candidate] >= bound || candidate == anchor)
            {
                continue;
            }

            var place = found < nearest.Length ? found++ : found - 1;
            for (; place > 0 && distances[nearest[place - 1]] > distances[candidate]; place--)
            {
                nearest[place] = nearest[place - 1];
            }

            nearest[place] = candidate;
            bound = found == nearest.Length ? distances[nearest[^1]] : bound;
        }

        return found;
    }
}

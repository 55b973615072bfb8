using System.Runtime.CompilerServices;
using BciPipeline.Decoding.Classifiers;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Coadaptive;

/// <summary>Ways to make sets of feature vectors labelled rest or imagery.</summary>
public static class Examples
{
    public static LabelledFeatures Labelled(Matrix features, int[] labels) => new(() => features, labels, classes: 2);

    /// <summary>The vectors of the given ticks, without those that are missing.</summary>
    public static LabelledFeatures Of(Matrix features, IEnumerable<(int Row, int Label)> ticks)
    {
        var present = ticks.Where(tick => !double.IsNaN(features[tick.Row, 0])).ToArray();
        var rows = features.SelectRows(Array.ConvertAll(present, tick => tick.Row));
        return Labelled(rows, Array.ConvertAll(present, tick => tick.Label));
    }

    /// <summary>What a whole session has to teach other users: the vectors of its training intervals, centred.</summary>
    public static LabelledFeatures OfSession(Timeline timeline, Matrix features, int[] labels, TrainingIntervals intervals)
    {
        var examples = Of(features, timeline.Trials.Zip(labels).SelectMany(each => intervals
            .Select(timeline.Times(each.First), each.Second, timeline.Duration(each.First), timeline.Step)
            .Select(tick => (each.First.FirstTick + tick, each.Second))));
        return examples.HasBothClasses() ? examples.Minus(examples.Centre()) : examples.Rows([]);
    }

    public static LabelledFeatures Join(IReadOnlyList<LabelledFeatures> parts) =>
        Labelled(Matrix.Stack([.. parts.Select(part => part.Features)]), [.. parts.SelectMany(part => part.Labels)]);

    public static bool HasBothClasses(this LabelledFeatures examples) =>
        examples.Labels.Contains(Tasks.Rest) && examples.Labels.Contains(Tasks.Imagery);

    /// <summary>
    /// Drops each vector in which a feature lies more than <paramref name="limit"/> standard deviations from its mean.
    /// </summary>
    public static LabelledFeatures WithoutOutliers(this LabelledFeatures examples, double limit)
    {
        var all = examples.ByClass[0].Pool(examples.ByClass[1]);
        var reach = all.Mean.Select((_, j) => limit * Math.Sqrt(all.Scatter[j, j] / (all.Count - 1))).ToArray();
        return examples.Rows([.. Enumerable.Range(0, all.Count).Where(IsOrdinary)]);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        bool IsOrdinary(int row)
        {
            var vector = examples.Features.Row(row);
            for (var j = 0; j < vector.Length; j++)
            {
                if (Math.Abs(vector[j] - all.Mean[j]) > reach[j])
                {
                    return false;
                }
            }

            return true;
        }
    }

    /// <summary>
    /// Midway between the class means. A gain multiplies power, so taking this from log powers aligns users as whitening aligns
    /// their covariances.
    /// </summary>
    internal static double[] Centre(this LabelledFeatures examples) =>
        [.. examples.ByClass[0].Mean.Zip(examples.ByClass[1].Mean, (rest, imagery) => (rest + imagery) / 2)];

    internal static LabelledFeatures Minus(this LabelledFeatures examples, double[] centre)
    {
        var features = examples.Features.Clone();
        for (var row = 0; row < features.Rows; row++)
        {
            Vectors.AddScaled(-1, centre, features.Row(row));
        }

        return Labelled(features, examples.Labels);
    }

    /// <summary>About <paramref name="count"/> vectors, half of each class, spread evenly over the set.</summary>
    internal static LabelledFeatures Thinned(this LabelledFeatures examples, int count)
    {
        List<int> kept = [];
        foreach (var label in (int[])[Tasks.Rest, Tasks.Imagery])
        {
            var rows = examples.Labels.AsSpan().Count(label);
            var wanted = Math.Min(rows, (count + 1) / 2);
            for (int row = 0, seen = 0, taken = 0; taken < wanted; row++)
            {
                if (examples.Labels[row] == label && seen++ == (long)taken * rows / wanted)
                {
                    kept.Add(row);
                    taken++;
                }
            }
        }

        return examples.Rows([.. kept]);
    }

    private static LabelledFeatures Rows(this LabelledFeatures examples, int[] rows) =>
        Labelled(examples.Features.SelectRows(rows), Array.ConvertAll(rows, row => examples.Labels[row]));
}

using BciPipeline.Common;
using BciPipeline.Numerics;

namespace BciPipeline.Decoding.Transfer;

public enum DrawOrder
{
    /// <summary>Any trials, in any order.</summary>
    Random,

    /// <summary>Trials in a row from a random start, wrapping past the last.</summary>
    Consecutive,

    /// <summary>The first trials, and so only one repeat.</summary>
    Chronological,
}

/// <summary>The target trials that one repeat labels, in the order in which it does. A budget of n labels the first n.</summary>
public sealed record Draw(int[] Trials, int[] Labels)
{
    public static Draw Empty { get; } = new([], []);

    /// <summary>
    /// The draws of one target. A random one is repeated until its first trials hold every class: two per class, or the smallest
    /// budget if that is less (Wu et al. 2022). With no budget above 0 there are none, and the labels are not read.
    /// </summary>
    public static Draw[] Random(
        int[] labels, int classes, IReadOnlyList<int> budgets, int repeats, RandomStream random, DrawOrder order =
            DrawOrder.Random)
    {
        var (largest, count) = (budgets.Max(), labels.Length);
        if (largest == 0)
        {
            return [];
        }

        var smallest = budgets.Where(budget => budget > 0).Min();
        Check(labels, classes, smallest, largest);
        var (head, attempts) = order == DrawOrder.Chronological ? (smallest, 1) : (Math.Min(2 * classes, smallest), 100_000);
        return [.. Enumerable.Range(0, order == DrawOrder.Chronological ? 1 : repeats).Select(_ => Next())];

        Draw Next()
        {
            for (var attempt = 0; attempt < attempts; attempt++)
            {
                var start = order == DrawOrder.Consecutive ? random.NextIndex(count) : 0;
                var trials = order == DrawOrder.Random
                    ? random.Permutation(count)[..largest]
                    : [.. Enumerable.Range(start, largest).Select(trial => trial % count)];
                if (trials[..head].Select(trial => labels[trial]).Distinct().Count() == classes)
                {
                    return new Draw(trials, [.. trials.Select(trial => labels[trial])]);
                }
            }

            throw new InputException(
                $"The first {head} trials of a draw do not hold all {classes} classes. "
                + "Raise adapt.labelled, or use adapt.draws: random.");
        }
    }

    public Draw First(int budget) => new(Trials[..budget], Labels[..budget]);

    /// <summary>The trials, out of <paramref name="count"/>, that are left to test, ascending.</summary>
    public int[] Rest(int count)
    {
        var (rest, next) = (new int[count - Trials.Length], 0);
        for (var trial = 0; trial < count; trial++)
        {
            if (!Trials.AsSpan().Contains(trial))
            {
                rest[next++] = trial;
            }
        }

        return rest;
    }

    private static void Check(int[] labels, int classes, int smallest, int largest)
    {
        if (largest >= labels.Length)
        {
            throw new InputException($"Labelling {largest} of {labels.Length} trials leaves none to test. Lower adapt.labelled.");
        }

        if (smallest < classes)
        {
            throw new InputException(
                $"A budget of {smallest} cannot hold all {classes} classes. In adapt.labelled, use 0 or at least {classes}.");
        }

        if (labels.Distinct().Count() < classes)
        {
            throw new InputException(
                $"The trials hold only {labels.Distinct().Count()} of the {classes} classes. Check ingest.classes.");
        }
    }
}

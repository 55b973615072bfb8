using System.Numerics.Tensors;
using BciPipeline.Common;

namespace BciPipeline.Networks;

/// <summary>Unlabelled trials of one shape. Sets share their trials rather than copy them, and threads may share a set.</summary>
public sealed class TrialSet
{
    /// <param name="values">Trials × channels × samples. They are not copied, and must not change afterwards.</param>
    public TrialSet(ReadOnlyMemory<float> values, int channels, int samples)
    {
        var size = channels * samples;
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length % size, 0);
        (Channels, Samples) = (channels, samples);
        Items = [.. Enumerable.Range(0, values.Length / size).Select(trial => new Trial(values.Slice(trial * size, size)))];
    }

    private TrialSet(Trial[] items, int channels, int samples) => (Items, Channels, Samples) = (items, channels, samples);

    public int Count => Items.Length;

    public int Channels { get; }

    public int Samples { get; }

    internal Trial[] Items { get; }

    public ReadOnlySpan<float> this[int trial] => Items[trial].Values.Span;

    public static TrialSet Concat(IEnumerable<TrialSet> pieces)
    {
        TrialSet[] all = [.. pieces];
        var (channels, samples) = (all[0].Channels, all[0].Samples);
        if (all.FirstOrDefault(piece => (piece.Channels, piece.Samples) != (channels, samples)) is { } odd)
        {
            throw new InputException(
                $"Trials of {channels} channels × {samples} samples cannot be pooled with {odd.Channels} × {odd.Samples}. "
                + "Bring the recordings to the same channels and sampling rate.");
        }

        return new([.. all.SelectMany(piece => piece.Items)], channels, samples);
    }

    public TrialSet Subset(IEnumerable<int> trials) => new([.. trials.Select(trial => Items[trial])], Channels, Samples);

    /// <param name="labels">Each trial's class, counted from 0.</param>
    public TrainingSet Labelled(IEnumerable<int> labels) => new(this, [.. labels]);

    /// <summary>Refuses trials that a network cannot learn from.</summary>
    internal void RequireUsableBy(NetworkDesign design)
    {
        design.Require(Channels, Samples);
        if (Count == 0)
        {
            throw new InputException($"{design.Architecture} has no trials to learn from. Select more subjects or runs.");
        }

        if (Array.FindIndex(Items, trial => !TensorPrimitives.IsFiniteAll(trial.Values.Span)) is >= 0 and var broken)
        {
            throw new InputException(
                $"Trial {broken + 1} of the {Count} given to {design.Architecture} holds NaN or infinite samples. Leave it out.");
        }
    }
}

using BciPipeline.Networks.Files;

namespace BciPipeline.Networks.Layers;

/// <summary>The values of one trial between two layers, stored map after map.</summary>
internal readonly record struct Shape(int Maps, int Length)
{
    public int Size => Maps * Length;
}

/// <summary>Which trial of the batch a layer is working on, and where it may write meanwhile.</summary>
internal readonly record struct Turn(int Index, Trial Trial, Shard Shard);

/// <summary>
/// A layer, sized for one length of input. It works on one trial at a time, so that a trial passes through several layers
/// while it is in the cache; <see cref="Pass"/> holds the trials back only where a layer needs sums over the batch.
/// </summary>
internal abstract class Layer(Shape output)
{
    public Shape Output { get; } = output;

    /// <summary>How many sums over the batch <see cref="Observe"/> adds to.</summary>
    public virtual int SumCount => 0;

    /// <summary>Whether its gradient needs sums over the batch too.</summary>
    public virtual bool ObservesGradient => false;

    public virtual void Observe(in Turn turn, ReadOnlySpan<float> input)
    {
    }

    /// <summary>Called once per batch, after every trial was observed and before any goes forward.</summary>
    public virtual void Prepare(Network network, in Mode mode, int trials, ReadOnlySpan<double> sums)
    {
    }

    /// <summary>The first layer's <paramref name="input"/> is empty: it reads the turn's trial.</summary>
    public abstract void Forward(Network network, in Turn turn, ReadOnlySpan<float> input, Span<float> output);

    public virtual void ObserveGradient(in Turn turn, ReadOnlySpan<float> input, ReadOnlySpan<float> gradient)
    {
    }

    public virtual void PrepareGradient(ReadOnlySpan<double> sums, Span<float> weightGradient)
    {
    }

    /// <summary>Adds to the shard's gradients, and overwrites <paramref name="input"/> with its own gradient.</summary>
    public abstract void Backward(Network network, in Turn turn, Span<float> input, ReadOnlySpan<float> gradient);

    /// <summary>
    /// Turns the gradient of the filters that the first layer folds its weights into, into that of the weights.
    /// </summary>
    public virtual void Unfold(Network network, ReadOnlySpan<float> foldedGradient, Span<float> weightGradient)
    {
    }

    /// <summary>Appends the layer as prepared for inference.</summary>
    public abstract void Export(Network network, OnnxGraph graph);
}

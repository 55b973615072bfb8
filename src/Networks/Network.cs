using System.Numerics.Tensors;
using BciPipeline.Numerics;

namespace BciPipeline.Networks;

/// <summary>
/// A design with its weights. Training changes it in place; any number of threads may predict with it otherwise.
/// </summary>
public sealed class Network
{
    internal Network(NetworkDesign design, float[] weights, float[] statistics) =>
        (Design, Weights, Statistics) = (design, weights, statistics);

    public NetworkDesign Design { get; }

    /// <summary>Every trained value, in the order and layout of PyTorch's <c>parameters()</c>.</summary>
    public float[] Weights { get; }

    /// <summary>For each batch normalisation in turn, its running means and then its running variances.</summary>
    public float[] Statistics { get; }

    internal bool IsFinite => TensorPrimitives.IsFiniteAll<float>(Weights) && TensorPrimitives.IsFiniteAll<float>(Statistics);

    /// <summary>An untrained network, initialised as PyTorch does.</summary>
    public static Network Create(NetworkDesign design, RandomStream random)
    {
        design.Validate();
        var (weights, statistics) = design.Build(design.WindowSamples, capacity: 0).Initialise(random);
        return new(design, weights, statistics);
    }

    public Network Clone() => new(Design, [.. Weights], [.. Statistics]);

    internal void CopyFrom(Network other)
    {
        other.Weights.CopyTo(Weights, 0);
        other.Statistics.CopyTo(Statistics, 0);
    }
}

using System.Runtime.CompilerServices;

namespace BciPipeline.Networks.Layers;

/// <summary>How one map is normalised: Scale · (x − Mean) · Inverse + Shift, with Inverse = 1/√(variance + ε).</summary>
internal readonly record struct MapNorm(float Mean, float Inverse, float Scale, float Shift);

/// <summary>The weights and statistics of a batch normalisation (Ioffe and Szegedy 2015), with PyTorch's conventions.</summary>
internal sealed class BatchNorm(LayerStack stack, int maps)
{
    public const float Epsilon = 1e-5f;

    public Range Scales { get; } = stack.Constant(maps, 1);

    public Range Shifts { get; } = stack.Constant(maps, 0);

    public (Range Means, Range Variances) Stored { get; } = stack.Statistics(maps);

    /// <summary>What the current batch is normalised with.</summary>
    public MapNorm[] Maps { get; } = new MapNorm[maps];

    /// <summary>Takes a map's mean and biased variance over <paramref name="count"/> values, which stored mode ignores.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Settle(Network network, in Mode mode, int map, double mean, double variance, double count)
    {
        ref var storedMean = ref network.Statistics.AsSpan(Stored.Means)[map];
        ref var storedVariance = ref network.Statistics.AsSpan(Stored.Variances)[map];
        variance = Math.Max(variance, 0);
        if (mode.Momentum > 0)
        {
            var tracked = mode.Normaliser == Normaliser.Batch ? variance * count / Math.Max(count - 1, 1) : variance;
            storedMean = (float)(((1 - mode.Momentum) * storedMean) + (mode.Momentum * mean));
            storedVariance = (float)(((1 - mode.Momentum) * storedVariance) + (mode.Momentum * tracked));
        }

        if (mode.Normaliser != Normaliser.Batch)
        {
            (mean, variance) = (storedMean, storedVariance);
        }

        var (scale, shift) = (network.Weights.AsSpan(Scales)[map], network.Weights.AsSpan(Shifts)[map]);
        Maps[map] = new((float)mean, (float)(1 / Math.Sqrt(variance + Epsilon)), scale, shift);
    }
}

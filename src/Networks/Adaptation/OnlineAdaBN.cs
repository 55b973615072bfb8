using BciPipeline.Networks.Layers;

namespace BciPipeline.Networks.Adaptation;

/// <summary>
/// AdaBN on a stream (Wimpff et al. 2024), without allocation. Layer by layer, μ ← (1 − α)μ + α·m and σ² ← (1 − α)σ² + α·v
/// with the window's mean m and biased variance v, and the window is normalised by the updated values.
/// </summary>
public sealed class OnlineAdaBN : IWindowDecoder
{
    private readonly Predictor _predictor;
    private readonly Mode _mode;
    private readonly float[] _before;

    public OnlineAdaBN(Network network, double momentum = 0.001)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(momentum);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(momentum, 1);
        Network = network.Clone();
        (_predictor, _mode, _before) = (new(Network), new(Normaliser.Updated, momentum), new float[network.Statistics.Length]);
    }

    /// <summary>The copy that is being adapted.</summary>
    public Network Network { get; }

    public bool Predict(ReadOnlySpan<float> window, Span<float> probabilities) => _predictor.Predict(window, probabilities);

    public bool Adapt(ReadOnlySpan<float> window, Span<float> probabilities)
    {
        Network.Statistics.CopyTo(_before, 0);
        if (_predictor.Decode(window, _mode, probabilities) && Network.IsFinite)
        {
            return true;
        }

        _before.CopyTo(Network.Statistics, 0);
        return Predictor.Abstain(Network.Design, probabilities);
    }
}

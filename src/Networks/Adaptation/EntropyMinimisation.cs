using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using BciPipeline.Networks.Layers;
using BciPipeline.Networks.Training;

namespace BciPipeline.Networks.Adaptation;

/// <summary>
/// Entropy minimisation on a stream (Wimpff, Döbler and Yang 2024). Each window is normalised together with the latest ones,
/// without dropout. Whenever that buffer has been renewed, one Adam step on all weights lowers its mean entropy.
/// </summary>
public sealed class EntropyMinimisation : IWindowDecoder
{
    private readonly List<Trial> _recent = [];
    private readonly Pass _pass;
    private readonly Adam _optimiser;
    private readonly int _buffer;
    private readonly double _learningRate;
    private long _seen;

    public EntropyMinimisation(Network network, int buffer = 32, double learningRate = 5e-4)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(buffer);
        Network = network.Clone();
        (_pass, _optimiser) = (new(Network, network.Design.WindowSamples, buffer), new(Network));
        (_buffer, _learningRate) = (buffer, learningRate);
    }

    /// <summary>The copy that is being adapted.</summary>
    public Network Network { get; }

    public bool Predict(ReadOnlySpan<float> window, Span<float> probabilities) => Decode(window, probabilities) is not null;

    public bool Adapt(ReadOnlySpan<float> window, Span<float> probabilities)
    {
        if (Decode(window, probabilities) is not { } trial)
        {
            return false;
        }

        _recent.Add(trial);
        if (_recent.Count == _buffer)
        {
            _recent.RemoveAt(0);
        }

        if (++_seen % _buffer == 0)
        {
            Objectives.Entropy(_pass);
            _pass.Backward(_optimiser.Gradient);
            _optimiser.Step(_learningRate);
        }

        return true;
    }

    private Trial? Decode(ReadOnlySpan<float> window, Span<float> probabilities)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(window.Length, Network.Design.Channels * Network.Design.WindowSamples);

        // A window whose power overflows would spoil the statistics for as long as it stayed in the buffer.
        if (!float.IsFinite(TensorPrimitives.SumOfSquares(window)))
        {
            Predictor.Abstain(Network.Design, probabilities);
            return null;
        }

        var trial = new Trial(window.ToArray());
        _pass.Forward([.. CollectionsMarshal.AsSpan(_recent), trial], new(Normaliser.Batch));
        return Predictor.ReadLast(_pass, probabilities) ? trial : null;
    }
}

using System.Numerics.Tensors;
using BciPipeline.Networks.Layers;

namespace BciPipeline.Networks;

/// <summary>Decodes each window alone, with the network's current weights, and allocates nothing while it does.</summary>
public sealed class Predictor : IWindowDecoder
{
    private readonly NetworkDesign _design;
    private readonly Pass _pass;
    private readonly float[] _window;
    private readonly Trial[] _batch;

    public Predictor(Network network)
    {
        _design = network.Design;
        _pass = new(network, _design.WindowSamples, capacity: 1);
        _window = new float[_design.Channels * _design.WindowSamples];
        _batch = [new(_window, isReused: true)];
    }

    public bool Predict(ReadOnlySpan<float> window, Span<float> probabilities) => Decode(window, Mode.Inference, probabilities);

    public bool Adapt(ReadOnlySpan<float> window, Span<float> probabilities) => Predict(window, probabilities);

    /// <summary>Decodes every window of a signal (channels × any length) into windows × classes.</summary>
    /// <returns>Whether all of them were finite.</returns>
    public bool PredictWindows(ReadOnlySpan<float> signal, Span<float> probabilities)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(signal.Length % _design.Channels, 0);
        var (samples, length, finite) = (signal.Length / _design.Channels, _design.WindowSamples, true);
        for (var window = 0; window < _design.WindowsIn(samples); window++)
        {
            for (var channel = 0; channel < _design.Channels; channel++)
            {
                var start = (channel * samples) + (window * _design.HopSamples);
                signal.Slice(start, length).CopyTo(_window.AsSpan(channel * length));
            }

            finite &= Predict(_window, probabilities[(window * _design.Classes)..]);
        }

        return finite;
    }

    /// <summary>The probabilities of a batch's last trial, or equal ones if they are not finite.</summary>
    internal static bool ReadLast(Pass pass, Span<float> probabilities)
    {
        Span<double> exact = stackalloc double[pass.Network.Design.Classes];
        Softmax.Read(pass, pass.Count - 1, 0, exact);
        for (var k = 0; k < exact.Length; k++)
        {
            probabilities[k] = (float)exact[k];
        }

        return double.IsFinite(exact[0]) || Abstain(pass.Network.Design, probabilities);
    }

    internal static bool Abstain(NetworkDesign design, Span<float> probabilities)
    {
        probabilities[..design.Classes].Fill(1f / design.Classes);
        return false;
    }

    internal bool Decode(ReadOnlySpan<float> window, in Mode mode, Span<float> probabilities)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(window.Length, _window.Length);
        if (!TensorPrimitives.IsFiniteAll(window))
        {
            return Abstain(_design, probabilities);
        }

        window.CopyTo(_window);
        _pass.Forward(_batch, mode);
        return ReadLast(_pass, probabilities);
    }
}

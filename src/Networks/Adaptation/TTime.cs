using System.Numerics.Tensors;
using BciPipeline.Networks.Layers;
using BciPipeline.Networks.Training;
using BciPipeline.Numerics;

namespace BciPipeline.Networks.Adaptation;

/// <summary>
/// One model of T-TIME (Li et al. 2024): after each trial, a step that makes the latest predictions sure and diverse.
/// </summary>
public sealed class TTime
{
    private const double Confident = 0.7, PriorCount = 4;

    private readonly Predictor _predictor;
    private readonly Adam _optimiser;
    private readonly RandomStream _dropout;
    private readonly double _learningRate;
    private readonly bool _balanced;
    private int[] _confident;
    private Pass? _pass;
    private (int Count, int Samples) _shape;

    /// <param name="balanced">If false, a class counts less towards diversity the more often it has been predicted.</param>
    public TTime(Network network, long seed, double learningRate = 1e-3, bool balanced = true)
    {
        Network = network.Clone();
        (_predictor, _optimiser, _dropout) = (new(Network), new(Network), new(seed, "T-TIME"));
        (_learningRate, _balanced, _confident) = (learningRate, balanced, new int[network.Design.Classes]);
    }

    /// <summary>The copy that is being adapted.</summary>
    public Network Network { get; }

    /// <inheritdoc cref="IWindowDecoder.Predict"/>
    public bool Predict(ReadOnlySpan<float> window, Span<float> probabilities) => _predictor.Predict(window, probabilities);

    /// <summary>
    /// One Adam step on all weights, in training mode, on the latest trials (oldest first; eight in the paper).
    /// </summary>
    /// <returns>False, with the model unchanged, if the trials or their gradient are not finite.</returns>
    public bool Update(TrialSet recent)
    {
        Network.Design.Require(recent.Channels, recent.Samples);
        ArgumentOutOfRangeException.ThrowIfZero(recent.Count);
        if (_pass is null || _shape != (recent.Count, recent.Samples))
        {
            (_pass, _shape) = (new(Network, recent.Samples, recent.Count), (recent.Count, recent.Samples));
        }

        var before = Network.Clone();
        _pass.Forward(recent.Items, Mode.Training(_dropout.NextBits()));
        var confident = _balanced ? _confident : CountConfident(_pass);
        Objectives.InformationMaximisation(_pass, [.. confident.Select(count => 1 / (PriorCount + count))]);
        _pass.Backward(_optimiser.Gradient);
        if (!Network.IsFinite || !TensorPrimitives.IsFiniteAll<float>(_optimiser.Gradient))
        {
            Network.CopyFrom(before);
            Array.Clear(_optimiser.Gradient);
            return false;
        }

        _confident = confident;
        _optimiser.Step(_learningRate);
        return true;
    }

    /// <summary>Each trial is counted in its first update: all of the first batch, and then the newest.</summary>
    private int[] CountConfident(Pass pass)
    {
        var trials = Objectives.Probabilities(pass, Objectives.Temperature).Chunk(pass.Windows);
        var fresh = trials.TakeLast(_optimiser.Steps == 0 ? pass.Count : 1).ToArray();
        return [.. _confident.Select((count, k) => count + fresh.Count(windows => windows.Average(p => p[k]) > Confident))];
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using BciPipeline.Networks.Files;
using BciPipeline.Networks.Kernels;

namespace BciPipeline.Networks.Layers;

/// <summary>
/// Batch normalisation, an activation and mean pooling in one layer. Nothing between them is stored: the backward pass
/// computes the activation again, which is cheaper than fetching it.
/// </summary>
internal sealed class Normalisation<TActivation>(LayerStack stack, Pooling pooling)
    : Layer(stack.Shape with { Length = pooling.OutputLength(stack.Shape.Length) })
    where TActivation : IActivation
{
    private readonly int _length = stack.Shape.Length;
    private readonly BatchNorm _norm = new(stack, stack.Shape.Maps);
    private readonly AlignedBuffer[] _rows = AlignedBuffer.Many(stack.ShardCount, stack.Shape.Length + Vector<float>.Count);
    private readonly float[] _meanGradients = new float[2 * stack.Shape.Maps];
    private double _count;

    public override int SumCount => 2 * Output.Maps;

    public override bool ObservesGradient => true;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Observe(in Turn turn, ReadOnlySpan<float> input)
    {
        for (var map = 0; map < Output.Maps; map++)
        {
            var (sum, squares) = Elementwise.Moments(input.Slice(map * _length, _length));
            turn.Shard.Sums[2 * map] += sum;
            turn.Shard.Sums[(2 * map) + 1] += squares;
        }
    }

    public override void Prepare(Network network, in Mode mode, int trials, ReadOnlySpan<double> sums)
    {
        _count = (double)trials * _length;
        for (var map = 0; map < Output.Maps; map++)
        {
            var mean = sums[2 * map] / _count;
            _norm.Settle(network, mode, map, mean, (sums[(2 * map) + 1] / _count) - (mean * mean), _count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Forward(Network network, in Turn turn, ReadOnlySpan<float> input, Span<float> output)
    {
        var (activated, pools) = (_rows[turn.Shard.Index], pooling != Pooling.None);
        for (var map = 0; map < Output.Maps; map++)
        {
            var row = input.Slice(map * _length, _length);
            var result = output.Slice(map * Output.Length, Output.Length);
            Elementwise.Map(new Activate(_norm.Maps[map]), row, row, pools ? activated.Span : result);
            if (pools)
            {
                pooling.Forward(activated.Span, result);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ObserveGradient(in Turn turn, ReadOnlySpan<float> input, ReadOnlySpan<float> gradient)
    {
        for (var map = 0; map < Output.Maps; map++)
        {
            var row = input.Slice(map * _length, _length);
            var sums = Elementwise.Map(new Sum(_norm.Maps[map]), row, Unpool(turn, gradient, map), _rows[turn.Shard.Index].Span);
            turn.Shard.Sums[2 * map] += Vector.Sum(sums.Plain);
            turn.Shard.Sums[(2 * map) + 1] += Vector.Sum(sums.Centred) * _norm.Maps[map].Inverse;
        }
    }

    public override void PrepareGradient(ReadOnlySpan<double> sums, Span<float> weightGradient)
    {
        for (var map = 0; map < Output.Maps; map++)
        {
            weightGradient[_norm.Shifts][map] += (float)sums[2 * map];
            weightGradient[_norm.Scales][map] += (float)sums[(2 * map) + 1];
            _meanGradients[2 * map] = (float)(sums[2 * map] / _count);
            _meanGradients[(2 * map) + 1] = (float)(sums[(2 * map) + 1] / _count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Backward(Network network, in Turn turn, Span<float> input, ReadOnlySpan<float> gradient)
    {
        for (var map = 0; map < Output.Maps; map++)
        {
            var row = input.Slice(map * _length, _length);
            var step = new Differentiate(_norm.Maps[map], _meanGradients[2 * map], _meanGradients[(2 * map) + 1]);
            Elementwise.Map(step, row, Unpool(turn, gradient, map), row);
        }
    }

    public override void Export(Network network, OnnxGraph graph)
    {
        string[] operands =
        [
            graph.Constant(network.Weights.AsSpan(_norm.Scales), Output.Maps),
            graph.Constant(network.Weights.AsSpan(_norm.Shifts), Output.Maps),
            graph.Constant(network.Statistics.AsSpan(_norm.Stored.Means), Output.Maps),
            graph.Constant(network.Statistics.AsSpan(_norm.Stored.Variances), Output.Maps),
        ];

        // ONNX's default ε is BatchNorm.Epsilon.
        graph.Apply("BatchNormalization", operands);
        TActivation.Export(graph);
        if (pooling != Pooling.None)
        {
            var kernel = OnnxGraph.List("kernel_shape", pooling.Kernel);
            graph.Apply("AveragePool", [], kernel, OnnxGraph.List("strides", pooling.Stride));
        }
    }

    private ReadOnlySpan<float> Unpool(in Turn turn, ReadOnlySpan<float> gradient, int map)
    {
        gradient = gradient.Slice(map * Output.Length, Output.Length);
        if (pooling == Pooling.None)
        {
            return gradient;
        }

        pooling.Backward(gradient, _rows[turn.Shard.Index].Span);
        return _rows[turn.Shard.Index].Span;
    }

    private readonly struct Activate(MapNorm norm) : IVectorStep
    {
        private readonly Vector<float> _mean = new(norm.Mean), _gain = new(norm.Scale * norm.Inverse), _shift = new(norm.Shift);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<float> Apply(Vector<float> x, Vector<float> y) =>
            TActivation.Value(Vector.MultiplyAddEstimate(x - _mean, _gain, _shift));
    }

    /// <summary>Σg and Σg·(x − mean), where g is the gradient before the activation.</summary>
    private struct Sum(MapNorm norm) : IVectorStep
    {
        public Vector<float> Plain, Centred;

        private readonly Vector<float> _mean = new(norm.Mean), _gain = new(norm.Scale * norm.Inverse), _shift = new(norm.Shift);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<float> Apply(Vector<float> x, Vector<float> y)
        {
            x -= _mean;
            y *= TActivation.Slope(Vector.MultiplyAddEstimate(x, _gain, _shift));
            Plain += y;
            Centred = Vector.MultiplyAddEstimate(x, y, Centred);
            return y;
        }
    }

    /// <summary>dx = gain · (g − mean(g) − x̂ · mean(g·x̂)), with x̂ the standardised input.</summary>
    private readonly struct Differentiate(MapNorm norm, float plain, float standardised) : IVectorStep
    {
        private readonly Vector<float> _mean = new(norm.Mean), _gain = new(norm.Scale * norm.Inverse), _shift = new(norm.Shift);
        private readonly Vector<float> _offset = new(-plain), _slope = new(-standardised * norm.Inverse);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<float> Apply(Vector<float> x, Vector<float> y)
        {
            x -= _mean;
            var slope = TActivation.Slope(Vector.MultiplyAddEstimate(x, _gain, _shift));
            return _gain * Vector.MultiplyAddEstimate(y, slope, Vector.MultiplyAddEstimate(x, _slope, _offset));
        }
    }
}

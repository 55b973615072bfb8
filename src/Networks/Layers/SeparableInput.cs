using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using BciPipeline.Networks.Files;
using BciPipeline.Networks.Kernels;
using BciPipeline.Numerics.Kernels;

namespace BciPipeline.Networks.Layers;

/// <summary>
/// Temporal filters on every channel, batch normalisation, then <c>depth</c> spatial filters for each. All three are linear,
/// so the channels are mixed first and only the maps are filtered, with the normalisation folded into the taps. Its statistics
/// are those of signals that are never computed: mean wᵀs and variance wᵀCw, from the <see cref="LaggedMoments"/>.
/// The next layer must normalise too: it removes any constant, which is why the folded offsets have no gradient.
/// </summary>
internal sealed class SeparableInput : Layer
{
    private readonly int _filters, _taps, _depth, _channels;
    private readonly FilterShape _shape;
    private readonly Range _temporal, _spatial;
    private readonly BatchNorm _norm;
    private readonly RowSet _rows;
    private readonly AlignedBuffer[] _mixed;
    private readonly RowFilter[] _rowFilters;
    private readonly LaggedMoments[] _moments;
    private readonly float[] _folded, _offsets;
    private readonly double[] _wideTaps, _means, _covariance, _covarianceTimesTaps;

    public SeparableInput(LayerStack stack, int filters, FilterShape shape, int depth)
        : base(stack.Shape with { Maps = filters * depth })
    {
        var taps = shape.Taps;
        (_filters, _shape, _taps, _depth, _channels) = (filters, shape, taps, depth, stack.Shape.Maps);
        _temporal = stack.Uniform(filters * taps, fanIn: taps);
        _norm = new(stack, filters);
        _spatial = stack.Uniform(Output.Maps * _channels, fanIn: _channels);
        stack.FoldedCount = filters * taps;
        _rows = new(_channels, Output.Length);
        _mixed = AlignedBuffer.Many(stack.Capacity, Output.Size);
        _rowFilters = RowFilter.PerShard(stack, shape);
        _moments = [.. _rowFilters.Select(_ => new LaggedMoments(stack.Shape, shape))];
        (_folded, _offsets) = (new float[filters * taps], new float[Output.Maps]);
        (_wideTaps, _covarianceTimesTaps) = (new double[filters * taps], new double[filters * taps]);
        (_means, _covariance) = (new double[taps], new double[taps * taps]);
    }

    public override int SumCount => LaggedMoments.Count(_taps);

    public override void Observe(in Turn turn, ReadOnlySpan<float> input) =>
        Elementwise.Accumulate(_moments[turn.Shard.Index].Of(turn.Trial), turn.Shard.Sums);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Prepare(Network network, in Mode mode, int trials, ReadOnlySpan<double> sums)
    {
        var temporal = network.Weights.AsSpan(_temporal);
        var (count, measures) = ((double)trials * _channels * Output.Length, mode.Normaliser != Normaliser.Stored);
        if (measures)
        {
            LaggedMoments.Centre(sums, count, _means, _covariance);
            Vectors.Widen(temporal, _wideTaps);
            Gemm.Multiply(new(_wideTaps, _filters, _taps), new(_covariance, _taps, _taps), _covarianceTimesTaps.AsSpan());
        }

        for (var filter = 0; filter < _filters; filter++)
        {
            var taps = Taps(filter);
            var mean = measures ? Vectors.Dot(_wideTaps.AsSpan(taps), _means) : 0;
            var variance = measures ? Vectors.Dot(_wideTaps.AsSpan(taps), _covarianceTimesTaps.AsSpan(taps)) : 0;
            _norm.Settle(network, mode, filter, mean, variance, count);
            var norm = _norm.Maps[filter];
            TensorPrimitives.Multiply(temporal[taps], norm.Scale * norm.Inverse, _folded.AsSpan(taps));
            for (var map = filter * _depth; map < (filter + 1) * _depth; map++)
            {
                var spatialSum = Elementwise.Moments(network.Weights.AsSpan(_spatial).Slice(map * _channels, _channels)).Sum;
                _offsets[map] = (float)(spatialSum * (norm.Shift - (norm.Scale * norm.Inverse * norm.Mean)));
            }
        }
    }

    public override void Forward(Network network, in Turn turn, ReadOnlySpan<float> input, Span<float> output)
    {
        var mixed = _mixed[turn.Index].Span;
        Products.Widest.Mix(new(network.Weights.AsSpan(_spatial), Output.Maps, _channels), turn.Trial.Values.Span, _rows, mixed);
        for (var map = 0; map < Output.Maps; map++)
        {
            var (taps, filter) = (Taps(map / _depth), _rowFilters[turn.Shard.Index]);
            filter.Forward(_folded.AsSpan(taps), _offsets[map], mixed[Row(map)], output[Row(map)]);
        }
    }

    public override void Backward(Network network, in Turn turn, Span<float> input, ReadOnlySpan<float> gradient)
    {
        var mixed = _mixed[turn.Index].Span;
        for (var map = 0; map < Output.Maps; map++)
        {
            var (taps, filter) = (Taps(map / _depth), _rowFilters[turn.Shard.Index]);
            filter.Backward(_folded.AsSpan(taps), mixed[Row(map)], gradient[Row(map)], turn.Shard.FoldedGradient.AsSpan(taps));
        }

        Products.Widest.AddDots(mixed, turn.Trial.Values.Span, _rows, turn.Shard.Gradient.AsSpan(_spatial));
    }

    /// <summary>With folded taps γw/σ, their gradient G and σ² = wᵀCw + ε: dγ = wᵀG/σ and dw = γ/σ · (G − Cw · wᵀG/σ²).</summary>
    public override void Unfold(Network network, ReadOnlySpan<float> foldedGradient, Span<float> weightGradient)
    {
        for (var filter = 0; filter < _filters; filter++)
        {
            var (norm, along) = (_norm.Maps[filter], 0.0);
            for (var k = filter * _taps; k < (filter + 1) * _taps; k++)
            {
                along += _wideTaps[k] * foldedGradient[k];
            }

            weightGradient[_norm.Scales][filter] += (float)(along * norm.Inverse);
            for (var k = filter * _taps; k < (filter + 1) * _taps; k++)
            {
                var throughVariance = _covarianceTimesTaps[k] * along * norm.Inverse * norm.Inverse;
                weightGradient[_temporal][k] += (float)(norm.Scale * norm.Inverse * (foldedGradient[k] - throughVariance));
            }
        }
    }

    public override void Export(Network network, OnnxGraph graph)
    {
        float[] tapsOfMaps = [.. Enumerable.Range(0, Output.Maps).SelectMany(map => _folded[Taps(map / _depth)])];
        graph.Convolve(network.Weights.AsSpan(_spatial), [], Output.Maps, taps: 1);
        graph.ConvolveEach(tapsOfMaps, _offsets, _shape);
    }

    private Range Taps(int filter) => (filter * _taps)..((filter + 1) * _taps);

    private Range Row(int map) => (map * Output.Length)..((map + 1) * Output.Length);
}

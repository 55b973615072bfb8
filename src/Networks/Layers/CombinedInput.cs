using BciPipeline.Networks.Files;
using BciPipeline.Networks.Kernels;
using BciPipeline.Numerics.Kernels;

namespace BciPipeline.Networks.Layers;

/// <summary>
/// Unpadded temporal filters on every channel, then spatial filters over all their outputs. The two are multiplied into one
/// filter per map, W[m, c, k] = Σ_f spatial[m, f, c] · temporal[f, k], so the temporal outputs are never computed.
/// </summary>
internal sealed class CombinedInput(LayerStack stack, int filters, int taps, int maps)
    : Layer(new(maps, stack.Shape.Length - taps + 1))
{
    private readonly int _channels = stack.Shape.Maps;
    private readonly Range _temporal = stack.Uniform(filters * taps, fanIn: taps);
    private readonly Range _spatial = stack.Uniform(maps * filters * stack.Shape.Maps, fanIn: filters * stack.Shape.Maps);
    private readonly RowSet _rows = new(stack.Shape.Maps, stack.Shape.Length, taps);
    private readonly float[] _folded = new float[stack.FoldedCount = maps * stack.Shape.Maps * taps];

    public override void Prepare(Network network, in Mode mode, int trials, ReadOnlySpan<double> sums)
    {
        for (var map = 0; map < Output.Maps; map++)
        {
            Gemm.Multiply(Spatial(network, map).Transposed, Temporal(network), _folded.AsSpan(map * _rows.Count));
        }
    }

    public override void Forward(Network network, in Turn turn, ReadOnlySpan<float> input, Span<float> output) =>
        Products.Widest.Mix(new(_folded, Output.Maps, _rows.Count), turn.Trial.Values.Span, _rows, output);

    public override void Backward(Network network, in Turn turn, Span<float> input, ReadOnlySpan<float> gradient) =>
        Products.Widest.AddDots(gradient, turn.Trial.Values.Span, _rows, turn.Shard.FoldedGradient);

    public override void Unfold(Network network, ReadOnlySpan<float> foldedGradient, Span<float> weightGradient)
    {
        for (var map = 0; map < Output.Maps; map++)
        {
            var gradient = new MatrixView<float>(foldedGradient[(map * _rows.Count)..], _channels, taps);
            Gemm.MultiplyAdd(Spatial(network, map), gradient, weightGradient[_temporal]);
            Gemm.MultiplyAdd(Temporal(network), gradient.Transposed, weightGradient[_spatial][(map * filters * _channels)..]);
        }
    }

    public override void Export(Network network, OnnxGraph graph) => graph.Convolve(_folded, [], Output.Maps, taps);

    private MatrixView<float> Temporal(Network network) => new(network.Weights.AsSpan(_temporal), filters, taps);

    private MatrixView<float> Spatial(Network network, int map) =>
        new(network.Weights.AsSpan(_spatial)[(map * filters * _channels)..], filters, _channels);
}

using BciPipeline.Networks.Files;

namespace BciPipeline.Networks.Layers;

/// <summary>A temporal filter for each map, zero-padded to keep the length.</summary>
internal sealed class Depthwise(LayerStack stack, FilterShape shape) : Layer(stack.Shape)
{
    private readonly Range _weights = stack.Uniform(stack.Shape.Maps * shape.Taps, fanIn: shape.Taps);
    private readonly RowFilter[] _filters = RowFilter.PerShard(stack, shape);

    public override void Forward(Network network, in Turn turn, ReadOnlySpan<float> input, Span<float> output)
    {
        var weights = network.Weights.AsSpan(_weights);
        for (var map = 0; map < Output.Maps; map++)
        {
            var row = (map * Output.Length)..((map + 1) * Output.Length);
            _filters[turn.Shard.Index].Forward(weights.Slice(map * shape.Taps, shape.Taps), 0, input[row], output[row]);
        }
    }

    public override void Backward(Network network, in Turn turn, Span<float> input, ReadOnlySpan<float> gradient)
    {
        var weights = network.Weights.AsSpan(_weights);
        var sums = turn.Shard.Gradient.AsSpan(_weights);
        for (var map = 0; map < Output.Maps; map++)
        {
            var row = (map * Output.Length)..((map + 1) * Output.Length);
            var filter = (map * shape.Taps)..((map + 1) * shape.Taps);
            _filters[turn.Shard.Index].Backward(weights[filter], input[row], gradient[row], sums[filter]);
        }
    }

    public override void Export(Network network, OnnxGraph graph) =>
        graph.ConvolveEach(network.Weights.AsSpan(_weights), [], shape);
}

using BciPipeline.Networks.Kernels;

namespace BciPipeline.Networks.Layers;

/// <summary>Filters one row at a time, zero-padded so that it keeps its length. A shard has its own.</summary>
internal sealed class RowFilter(int length, FilterShape shape)
{
    private readonly PaddedRow _signal = new(length, shape.Taps), _gradient = new(length, shape.Taps);
    private readonly float[] _reversed = new float[shape.Taps];

    public static RowFilter[] PerShard(LayerStack stack, FilterShape shape) =>
        [.. Enumerable.Range(0, stack.ShardCount).Select(_ => new RowFilter(stack.Shape.Length, shape))];

    public void Forward(ReadOnlySpan<float> weights, float offset, ReadOnlySpan<float> row, Span<float> output)
    {
        _signal.Load(row);
        Products.Widest.Filter(weights, offset, _signal.From(-shape.Lead), output);
    }

    /// <summary>Adds to <paramref name="weightGradient"/>, and overwrites <paramref name="row"/> with its own gradient.</summary>
    public void Backward(ReadOnlySpan<float> weights, Span<float> row, ReadOnlySpan<float> gradient, Span<float> weightGradient)
    {
        _signal.Load(row);
        _gradient.Load(gradient);
        Products.Widest.AddLags(_gradient, _signal, -shape.Lead, weightGradient);
        weights.CopyTo(_reversed);
        _reversed.AsSpan().Reverse();
        Products.Widest.Filter(_reversed, 0, _gradient.From(-shape.Trail), row);
    }
}

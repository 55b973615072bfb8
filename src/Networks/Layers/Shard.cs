namespace BciPipeline.Networks.Layers;

/// <summary>
/// The sums of one part of a batch. A batch is cut into the same parts however many threads share them, and their sums
/// are added in order, so the thread count never changes a bit.
/// </summary>
internal sealed class Shard(int index, LayerStack stack)
{
    public int Index { get; } = index;

    public double[] Sums { get; } = new double[stack.Layers.Max(layer => layer.SumCount)];

    public float[] Gradient { get; } = new float[stack.WeightCount];

    public float[] FoldedGradient { get; } = new float[stack.FoldedCount];
}

using BciPipeline.Numerics;

namespace BciPipeline.Networks.Layers;

/// <summary>A network's layers while they are put together. Weights are laid out in PyTorch's order and shapes.</summary>
/// <param name="capacity">The most trials in a batch; 0 to learn the sizes only.</param>
internal sealed class LayerStack(Shape input, int capacity)
{
    private readonly List<Layer> _layers = [];
    private readonly List<(Range Place, Func<RandomStream, double> Draw)> _weights = [];
    private readonly List<Range> _variances = [];

    public IReadOnlyList<Layer> Layers => _layers;

    /// <summary>What the next layer receives.</summary>
    public Shape Shape => _layers.Count == 0 ? input : _layers[^1].Output;

    public int Capacity => capacity;

    public int ShardCount => Math.Min(capacity, 4);

    public int WeightCount { get; private set; }

    public int StatisticCount { get; private set; }

    /// <summary>The size of the filters that the first layer folds its weights into.</summary>
    public int FoldedCount { get; set; }

    public void Add(Layer layer) => _layers.Add(layer);

    /// <summary>Reserves weights that start uniform in ±1/√fanIn.</summary>
    public Range Uniform(int count, int fanIn) => Reserve(count, random => random.NextUniform(-1, 1) / Math.Sqrt(fanIn));

    public Range Constant(int count, double value) => Reserve(count, _ => value);

    /// <summary>Reserves running means that start at 0, and variances that start at 1.</summary>
    public (Range Means, Range Variances) Statistics(int maps)
    {
        var start = StatisticCount;
        StatisticCount += 2 * maps;
        _variances.Add((start + maps)..StatisticCount);
        return (start..(start + maps), _variances[^1]);
    }

    public (float[] Weights, float[] Statistics) Initialise(RandomStream random)
    {
        var (weights, statistics) = (new float[WeightCount], new float[StatisticCount]);
        foreach (var (place, draw) in _weights)
        {
            foreach (ref var weight in weights.AsSpan(place))
            {
                weight = (float)draw(random);
            }
        }

        _variances.ForEach(place => statistics.AsSpan(place).Fill(1));
        return (weights, statistics);
    }

    private Range Reserve(int count, Func<RandomStream, double> draw)
    {
        _weights.Add((WeightCount..(WeightCount + count), draw));
        WeightCount += count;
        return _weights[^1].Place;
    }
}

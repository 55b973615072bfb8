using System.Numerics.Tensors;
using BciPipeline.Networks.Kernels;

namespace BciPipeline.Networks.Layers;

/// <summary>
/// Takes batches of trials of one length forward and backward through a network. On the way back, each gradient overwrites
/// the values that it belongs to. With one thread nothing is allocated. Not thread-safe.
/// </summary>
internal sealed class Pass
{
    private readonly Layer[] _layers;
    private readonly AlignedBuffer[][] _outputs;
    private readonly Shard[] _shards;
    private readonly Trial[] _batch;
    private readonly int _threads;
    private bool _measures;

    public Pass(Network network, int samples, int capacity, int threads = 1)
    {
        var stack = network.Design.Build(samples, capacity);
        (Network, _layers, _batch, _threads) = (network, [.. stack.Layers], new Trial[capacity], threads);
        _outputs = [.. _layers.Select(layer => AlignedBuffer.Many(capacity, layer.Output.Size))];
        _shards = [.. Enumerable.Range(0, stack.ShardCount).Select(index => new Shard(index, stack))];
    }

    public Network Network { get; }

    public IReadOnlyList<Layer> Layers => _layers;

    /// <summary>The trials in the current batch.</summary>
    public int Count { get; private set; }

    /// <summary>The decisions per trial.</summary>
    public int Windows => _layers[^1].Output.Length;

    /// <summary>A trial's logits (logits × windows), which an objective replaces by their gradient.</summary>
    public Span<float> Logits(int trial) => _outputs[^1][trial].Span;

    public void Forward(ReadOnlySpan<Trial> batch, in Mode mode)
    {
        batch.CopyTo(_batch);
        (Count, _measures) = (batch.Length, mode.Normaliser != Normaliser.Stored);
        if (WaitsAt(0))
        {
            Sweep(0, 0, forward: true);
        }

        for (int first = 0, end = 0; first < _layers.Length; first = end)
        {
            do
            {
                _layers[end++].Prepare(Network, mode, Count, _shards[0].Sums);
            }
            while (end < _layers.Length && !WaitsAt(end));

            Sweep(first, end, forward: true);
        }
    }

    /// <summary>
    /// Adds the weights' gradient to <paramref name="gradient"/>. The batch must have been normalised by itself.
    /// </summary>
    public void Backward(Span<float> gradient)
    {
        foreach (var shard in _shards)
        {
            shard.Gradient.AsSpan().Clear();
            shard.FoldedGradient.AsSpan().Clear();
        }

        for (int end = _layers.Length, first = end; end > 0; end = first)
        {
            _layers[--first].PrepareGradient(_shards[0].Sums, gradient);
            while (first > 0 && !_layers[first - 1].ObservesGradient)
            {
                first--;
            }

            Sweep(first, end, forward: false);
        }

        var folded = _shards[0].FoldedGradient;
        foreach (var shard in _shards)
        {
            TensorPrimitives.Add(gradient, shard.Gradient, gradient);
            if (shard.Index > 0)
            {
                TensorPrimitives.Add(folded, shard.FoldedGradient, folded);
            }
        }

        _layers[0].Unfold(Network, folded, gradient);
    }

    private bool WaitsAt(int layer) => _measures && layer < _layers.Length && _layers[layer].SumCount > 0;

    private Span<float> Input(int layer, int trial) => layer == 0 ? [] : _outputs[layer - 1][trial].Span;

    /// <summary>Takes every trial through some layers, and shows it to the layer that is waiting beyond them.</summary>
    private void Sweep(int first, int end, bool forward)
    {
        var sums = forward ? (WaitsAt(end) ? _layers[end].SumCount : 0) : (first > 0 ? _layers[first - 1].SumCount : 0);
        if (_threads > 1)
        {
            SweepInParallel(first, end, forward, sums);
        }
        else
        {
            foreach (var shard in _shards)
            {
                Sweep(shard, first, end, forward, sums);
            }
        }

        var total = _shards[0].Sums.AsSpan(0, sums);
        foreach (var shard in _shards.AsSpan(1))
        {
            TensorPrimitives.Add(total, shard.Sums.AsSpan(0, sums), total);
        }
    }

    private void SweepInParallel(int first, int end, bool forward, int sums) => Parallel.For(
        0, _shards.Length, new() { MaxDegreeOfParallelism = _threads },
        index => Sweep(_shards[index], first, end, forward, sums));

    private void Sweep(Shard shard, int first, int end, bool forward, int sums)
    {
        shard.Sums.AsSpan(0, sums).Clear();
        for (var trial = shard.Index * Count / _shards.Length; trial < (shard.Index + 1) * Count / _shards.Length; trial++)
        {
            var turn = new Turn(trial, _batch[trial], shard);
            if (forward)
            {
                for (var layer = first; layer < end; layer++)
                {
                    _layers[layer].Forward(Network, turn, Input(layer, trial), _outputs[layer][trial].Span);
                }

                if (sums > 0)
                {
                    _layers[end].Observe(turn, Input(end, trial));
                }
            }
            else
            {
                for (var layer = end - 1; layer >= first; layer--)
                {
                    _layers[layer].Backward(Network, turn, Input(layer, trial), _outputs[layer][trial].Span);
                }

                if (sums > 0)
                {
                    _layers[first - 1].ObserveGradient(turn, Input(first - 1, trial), Input(first, trial));
                }
            }
        }
    }
}

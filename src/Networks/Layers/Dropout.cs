using System.Numerics;
using System.Runtime.CompilerServices;
using BciPipeline.Networks.Files;
using BciPipeline.Networks.Kernels;

namespace BciPipeline.Networks.Layers;

/// <summary>
/// Inverted dropout of single values (Srivastava et al. 2014). The mask is a hash of the seed, the layer, the trial and the
/// position, so it is never stored and does not depend on the order of the work.
/// </summary>
internal sealed class Dropout(LayerStack stack, double rate) : Layer(stack.Shape)
{
    private readonly int _depth = stack.Layers.Count;
    private ulong? _seed;

    public override void Prepare(Network network, in Mode mode, int trials, ReadOnlySpan<double> sums) =>
        _seed = mode.DropoutSeed;

    public override void Forward(Network network, in Turn turn, ReadOnlySpan<float> input, Span<float> output) =>
        Apply(turn.Index, input, output);

    public override void Backward(Network network, in Turn turn, Span<float> input, ReadOnlySpan<float> gradient) =>
        Apply(turn.Index, gradient, input);

    public override void Export(Network network, OnnxGraph graph)
    {
    }

    public void Apply(int trial, ReadOnlySpan<float> values, Span<float> destination)
    {
        if (_seed is not { } seed)
        {
            values.CopyTo(destination);
            return;
        }

        var key = (seed + (ulong)((trial * 64L) + _depth)) * 0x9E3779B97F4A7C15;
        key = (key ^ (key >> 32)) * 0xBF58476D1CE4E5B9;
        Elementwise.Map(new Mask((uint)(key >> 32), rate), values, values, destination);
    }

    private struct Mask(uint key, double rate) : IVectorStep
    {
        private readonly Vector<int> _threshold = new((int)(int.MinValue + (rate * uint.MaxValue)));
        private readonly Vector<float> _gain = new((float)(1 / (1 - rate)));
        private Vector<uint> _counter = new Vector<uint>(key) + Vector<uint>.Indices;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<float> Apply(Vector<float> x, Vector<float> y)
        {
            // MurmurHash3's finaliser, less its last shift, which leaves the high bits as they are.
            var bits = (_counter ^ (_counter >>> 16)) * 0x85EBCA6B;
            bits = (bits ^ (bits >>> 13)) * 0xC2B2AE35;
            _counter += new Vector<uint>((uint)Vector<uint>.Count);
            return x * (_gain & Vector.AsVectorSingle(Vector.GreaterThan(Vector.AsVectorInt32(bits), _threshold)));
        }
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BciPipeline.Numerics.Signal;

/// <summary>
/// y[n] = Σₖ h[k] x[n − k], in single precision. A causal pass starts from zeros, as SciPy's <c>lfilter</c> does.
/// </summary>
public sealed class FirFilter : IFilter
{
    /// <summary>Outputs per step: few enough that their inputs stay in the first-level cache.</summary>
    private const int Step = 2048;

    private readonly float[] _reversed;

    public FirFilter(double[] taps)
    {
        ArgumentOutOfRangeException.ThrowIfZero(taps.Length);
        Taps = taps;
        _reversed = Array.ConvertAll(taps, tap => (float)tap);
        Array.Reverse(_reversed);
    }

    public IReadOnlyList<double> Taps { get; }

    public Complex Response(double frequency, double rate) =>
        Taps.Select((tap, k) => Complex.FromPolarCoordinates(tap, -2 * Math.PI * k * frequency / rate)).Aggregate(Complex.Add);

    public IFilterStream Start(int channels) => new Pass(this, channels);

    /// <summary>
    /// One pass with the delay taken out, as in MNE-Python, so the gain is that of the causal pass. The taps must be
    /// symmetric and odd in number. Each end is continued by its point reflection, and beyond that by zeros.
    /// </summary>
    public void ApplyZeroPhase(SignalBlock signal)
    {
        if (_reversed.Length % 2 == 0)
        {
            throw new InvalidOperationException("An even number of taps delays by half a sample, which cannot be taken out.");
        }

        var (delay, samples) = (_reversed.Length / 2, signal.Samples);
        var padded = new float[samples + (2 * delay) + Vector<float>.Count];
        for (var channel = 0; channel < signal.Channels; channel++)
        {
            var row = signal[channel];
            row.CopyTo(padded.AsSpan(delay));
            for (var k = 1; k <= Math.Min(delay, samples - 1); k++)
            {
                padded[delay - k] = (2 * row[0]) - row[k];
                padded[delay + samples - 1 + k] = (2 * row[^1]) - row[samples - 1 - k];
            }

            Correlate(padded, _reversed, row);
        }
    }

    /// <summary>
    /// destination[n] = Σₖ weights[k] x[n + k]. Every output is summed in the same order wherever it falls in a vector, which
    /// is why chunks do not matter. <paramref name="x"/> needs a spare vector at its end and must not overlap the destination.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Correlate(ReadOnlySpan<float> x, ReadOnlySpan<float> weights, Span<float> destination)
    {
        var width = Vector<float>.Count;
        ArgumentOutOfRangeException.ThrowIfLessThan(x.Length, destination.Length + weights.Length - 1 + width);
        ref var first = ref MemoryMarshal.GetReference(x);
        var n = 0;
        for (; n + (8 * width) <= destination.Length; n += 8 * width)
        {
            Vector<float> s0 = default, s1 = default, s2 = default, s3 = default;
            Vector<float> s4 = default, s5 = default, s6 = default, s7 = default;
            for (var k = 0; k < weights.Length; k++)
            {
                var weight = new Vector<float>(weights[k]);
                ref var at = ref Unsafe.Add(ref first, n + k);
                s0 = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref at), s0);
                s1 = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref at, (nuint)width), s1);
                s2 = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref at, (nuint)(2 * width)), s2);
                s3 = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref at, (nuint)(3 * width)), s3);
                s4 = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref at, (nuint)(4 * width)), s4);
                s5 = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref at, (nuint)(5 * width)), s5);
                s6 = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref at, (nuint)(6 * width)), s6);
                s7 = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref at, (nuint)(7 * width)), s7);
            }

            var sums = MemoryMarshal.Cast<float, Vector<float>>(destination.Slice(n, 8 * width));
            (sums[0], sums[1], sums[2], sums[3], sums[4], sums[5], sums[6], sums[7]) = (s0, s1, s2, s3, s4, s5, s6, s7);
        }

        for (; n < destination.Length; n += width)
        {
            var sum = Vector<float>.Zero;
            for (var k = 0; k < weights.Length; k++)
            {
                var inputs = Vector.LoadUnsafe(ref first, (nuint)(n + k));
                sum = Vector.MultiplyAddEstimate(new Vector<float>(weights[k]), inputs, sum);
            }

            for (var lane = 0; lane < Math.Min(width, destination.Length - n); lane++)
            {
                destination[n + lane] = sum[lane];
            }
        }
    }

    private sealed class Pass(FirFilter filter, int channels) : IFilterStream
    {
        private readonly float[] _pasts = new float[channels * (filter._reversed.Length - 1)];
        private readonly float[] _inputs = new float[filter._reversed.Length - 1 + Step + Vector<float>.Count];

        public void Process(SignalBlock chunk)
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(chunk.Channels, channels);
            var memory = filter._reversed.Length - 1;
            for (var channel = 0; channel < channels; channel++)
            {
                var past = _pasts.AsSpan(channel * memory, memory);
                for (var start = 0; start < chunk.Samples; start += Step)
                {
                    var part = chunk[channel].Slice(start, Math.Min(Step, chunk.Samples - start));
                    past.CopyTo(_inputs);
                    part.CopyTo(_inputs.AsSpan(memory));
                    Correlate(_inputs, filter._reversed, part);
                    _inputs.AsSpan(part.Length, memory).CopyTo(past);
                }
            }
        }

        public void Reset() => Array.Clear(_pasts);
    }
}

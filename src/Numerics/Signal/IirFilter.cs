using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BciPipeline.Numerics.Signal;

/// <summary>
/// A cascade of second-order sections in transposed direct form II, in double precision, with a channel in each vector lane.
/// A pass starts settled, as if its first sample had always been there, so that an offset in the signal causes no transient.
/// </summary>
public sealed class IirFilter(IReadOnlyList<Biquad> sections) : IFilter
{
    private const int Step = 256;

    private readonly Biquad[] _sections = [.. sections];

    public IReadOnlyList<Biquad> Sections => _sections;

    /// <summary>
    /// Samples by which a zero-phase pass continues each end: three times the length of the filter's polynomials.
    /// </summary>
    internal int Padding => 3 * ((2 * _sections.Length) + 1 - _sections.Count(section => section is { B2: 0, A2: 0 }));

    private static int Lanes => Vector<double>.Count;

    /// <summary>This filter followed by <paramref name="next"/>.</summary>
    public IirFilter Then(IirFilter next) => new([.. _sections, .. next._sections]);

    public Complex Response(double frequency, double rate) =>
        _sections.Aggregate(Complex.One, (product, section) => product * section.Response(2 * Math.PI * frequency / rate));

    public IFilterStream Start(int channels) => new Pass(this, channels);

    /// <summary>
    /// Forwards and then backwards, which squares the gain, as SciPy's <c>sosfiltfilt</c> with its odd padding.
    /// </summary>
    public void ApplyZeroPhase(SignalBlock signal)
    {
        if (signal.Samples == 0)
        {
            return;
        }

        var padding = Math.Min(Padding, signal.Samples - 1);
        var padded = new Vector<double>[signal.Samples + (2 * padding)].AsSpan();
        var inner = padded.Slice(padding, signal.Samples);
        var state = new Vector<double>[2 * _sections.Length];
        for (var first = 0; first < signal.Channels; first += Lanes)
        {
            Interleave(signal, first, inner);
            for (var k = 1; k <= padding; k++)
            {
                padded[padding - k] = (2 * inner[0]) - inner[k];
                padded[padding + inner.Length - 1 + k] = (2 * inner[^1]) - inner[inner.Length - 1 - k];
            }

            for (var pass = 0; pass < 2; pass++)
            {
                Settle(state, padded[0]);
                Run(state, padded);
                padded.Reverse();
            }

            Separate(inner, signal, first);
        }
    }

    /// <summary>
    /// Sets the two delays of each section to what a constant input of <paramref name="level"/> leaves in them.
    /// </summary>
    internal void Settle(Span<Vector<double>> state, Vector<double> level)
    {
        for (var s = 0; s < _sections.Length; s++)
        {
            var (b0, b1, b2, a1, a2) = _sections[s];
            var output = level * ((b0 + b1 + b2) / (1 + a1 + a2));
            state[2 * s] = output - (level * b0);
            state[(2 * s) + 1] = (level * b2) - (output * a2);
            level = output;
        }
    }

    /// <summary>Filters in place. With the sections innermost, the processor overlaps their chains of dependent steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void Run(Span<Vector<double>> state, Span<Vector<double>> samples)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(state.Length, 2 * _sections.Length);

        // On a flat channel the state would decay into subnormal numbers, which are many times slower.
        var floor = new Vector<double>(1e-100);
        foreach (ref var sample in samples)
        {
            var x = sample + floor;
            ref var delay = ref MemoryMarshal.GetReference(state);
            foreach (ref readonly var section in _sections.AsSpan())
            {
                ref var older = ref Unsafe.Add(ref delay, 1);
                var y = Vector.MultiplyAddEstimate(new Vector<double>(section.B0), x, delay);
                delay = Vector.MultiplyAddEstimate(new Vector<double>(section.B1), x, older) - (y * section.A1);
                older = (x * section.B2) - (y * section.A2);
                x = y;
                delay = ref Unsafe.Add(ref delay, 2);
            }

            sample = x;
        }
    }

    /// <summary>Puts channel <paramref name="first"/> and those after it side by side, one vector per sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static void Interleave(SignalBlock signal, int first, Span<Vector<double>> destination)
    {
        var values = MemoryMarshal.Cast<Vector<double>, double>(destination);
        for (var lane = 0; lane < Lanes; lane++)
        {
            // Spare lanes repeat the last channel.
            var row = signal[Math.Min(first + lane, signal.Channels - 1)];
            for (var n = 0; n < row.Length; n++)
            {
                values[(n * Lanes) + lane] = row[n];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Separate(ReadOnlySpan<Vector<double>> samples, SignalBlock destination, int first)
    {
        var values = MemoryMarshal.Cast<Vector<double>, double>(samples);
        for (var lane = 0; lane < Math.Min(Lanes, destination.Channels - first); lane++)
        {
            var row = destination[first + lane];
            for (var n = 0; n < row.Length; n++)
            {
                row[n] = (float)values[(n * Lanes) + lane];
            }
        }
    }

    private sealed class Pass(IirFilter filter, int channels) : IFilterStream
    {
        private readonly Vector<double>[] _states =
            new Vector<double>[(channels + Lanes - 1) / Lanes * 2 * filter._sections.Length];
        private readonly Vector<double>[] _samples = new Vector<double>[Step];
        private bool _started;

        public void Process(SignalBlock chunk)
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(chunk.Channels, channels);
            var delays = 2 * filter._sections.Length;
            for (var start = 0; start < chunk.Samples; start += Step)
            {
                var part = chunk.Slice(start, Math.Min(Step, chunk.Samples - start));
                var samples = _samples.AsSpan(0, part.Samples);
                for (var first = 0; first < channels; first += Lanes)
                {
                    var state = _states.AsSpan(first / Lanes * delays, delays);
                    Interleave(part, first, samples);
                    if (!_started)
                    {
                        filter.Settle(state, samples[0]);
                    }

                    filter.Run(state, samples);
                    Separate(samples, part, first);
                }

                _started = true;
            }
        }

        public void Reset() => _started = false;
    }
}

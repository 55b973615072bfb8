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
    private const int Group = 3;

    private readonly Biquad[] _sections = [.. sections];

    /// <summary>The sections, filled up to whole groups with ones that change nothing.</summary>
    private readonly Stage[] _stages = [.. Enumerable.Range(0, (sections.Count + Group - 1) / Group * Group)
        .Select(s => new Stage(s < sections.Count ? sections[s] : new(1, 0, 0, 0, 0)))];

    public IReadOnlyList<Biquad> Sections => _sections;

    /// <summary>
    /// Samples by which a zero-phase pass continues each end: three times the length of the filter's polynomials.
    /// </summary>
    internal int Padding => 3 * ((2 * _sections.Length) + 1 - _sections.Count(section => section is { B2: 0, A2: 0 }));

    /// <summary>The vectors of state that a pass over one vector of channels keeps.</summary>
    internal int Delays => 2 * _stages.Length;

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
        var state = new Vector<double>[Delays];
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

    internal void Run(Span<Vector<double>> state, Span<Vector<double>> samples) => Run(state, samples, samples);

    /// <summary>
    /// The outputs may be the inputs. Sections go three at a time, which fills the time that each waits for its own last output.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void Run(Span<Vector<double>> state, ReadOnlySpan<Vector<double>> inputs, Span<Vector<double>> outputs)
    {
        // On a flat channel the state would decay into subnormal numbers, which are many times slower.
        var floor = new Vector<double>(1e-100);
        for (var s = 0; s < _stages.Length; s += Group)
        {
            var z = state.Slice(2 * s, 2 * Group);
            var (z0, z1, z2, z3, z4, z5) = (z[0], z[1], z[2], z[3], z[4], z[5]);
            ref readonly Stage first = ref _stages[s], second = ref _stages[s + 1], third = ref _stages[s + 2];
            for (var n = 0; n < inputs.Length; n++)
            {
                var y = first.Next(inputs[n] + floor, ref z0, ref z1);
                outputs[n] = third.Next(second.Next(y, ref z2, ref z3), ref z4, ref z5);
            }

            (z[0], z[1], z[2], z[3], z[4], z[5]) = (z0, z1, z2, z3, z4, z5);
            inputs = outputs[..inputs.Length];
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

    /// <summary>A section's coefficients in every lane, with those of the feedback negated.</summary>
    private readonly struct Stage(Biquad section)
    {
        private readonly Vector<double> _b0 = new(section.B0), _b1 = new(section.B1), _b2 = new(section.B2);
        private readonly Vector<double> _a1 = new(-section.A1), _a2 = new(-section.A2);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<double> Next(Vector<double> x, ref Vector<double> delay, ref Vector<double> older)
        {
            var y = Vector.MultiplyAddEstimate(x, _b0, delay);
            delay = Vector.MultiplyAddEstimate(y, _a1, Vector.MultiplyAddEstimate(x, _b1, older));
            older = Vector.MultiplyAddEstimate(y, _a2, x * _b2);
            return y;
        }
    }

    private sealed class Pass(IirFilter filter, int channels) : IFilterStream
    {
        private readonly Vector<double>[] _states = new Vector<double>[(channels + Lanes - 1) / Lanes * filter.Delays];
        private readonly Vector<double>[] _samples = new Vector<double>[Step];
        private bool _started;

        public void Process(SignalBlock chunk)
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(chunk.Channels, channels);
            for (var start = 0; start < chunk.Samples; start += Step)
            {
                var part = chunk.Slice(start, Math.Min(Step, chunk.Samples - start));
                var samples = _samples.AsSpan(0, part.Samples);
                for (var first = 0; first < channels; first += Lanes)
                {
                    var state = _states.AsSpan(first / Lanes * filter.Delays, filter.Delays);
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

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BciPipeline.Numerics.Signal;

/// <summary>
/// Changes the rate by Up / Down through a polyphase low-pass: y[m] = Σₖ h[m · Down − k · Up] x[k]. The low-pass is that of
/// SciPy's <c>resample_poly</c> (Kaiser window, β = 5, −6 dB at half the lower rate, ten of its samples to each side), with each
/// phase scaled to sum to 1, or else an offset in the signal would come out as a tone. The signal's ends are held constant.
/// </summary>
public sealed class Resampler
{
    private const int Reach = 10;
    private const int LargestFactor = 20_000;

    /// <summary>Up rows of weights, oldest sample first, with zeros in front to fill whole vectors.</summary>
    private readonly float[] _phases;

    public Resampler(double fromRate, double toRate)
    {
        (Up, Down) = Ratio(fromRate, toRate);
        var factor = Math.Max(Up, Down);
        Taps = factor == 1 ? [1] : FirDesign.Windowed(Windows.Kaiser((2 * Reach * factor) + 1, 5), PassBand.Below(0.5), factor);
        Width = ((Taps.Length / Up / Vector<float>.Count) + 1) * Vector<float>.Count;
        _phases = new float[Up * Width];
        for (var phase = 0; phase < Up; phase++)
        {
            var sum = 0.0;
            for (var k = phase; k < Taps.Length; k += Up)
            {
                sum += Taps[k];
            }

            for (var k = phase; k < Taps.Length; k += Up)
            {
                Taps[k] /= sum;
                _phases[((phase + 1) * Width) - 1 - (k / Up)] = (float)Taps[k];
            }
        }
    }

    public int Up { get; }

    public int Down { get; }

    /// <summary>The low-pass h, at Up times the input's rate.</summary>
    public double[] Taps { get; }

    /// <summary>How far a causal pass lags, in output samples.</summary>
    public double Delay => Taps.Length / 2 / (double)Down;

    /// <summary>Input samples that one output reads.</summary>
    internal int Width { get; }

    /// <summary>The fraction nearest to toRate / fromRate whose terms keep the filter small, by continued fractions.</summary>
    public static (int Up, int Down) Ratio(double fromRate, double toRate)
    {
        var ratio = toRate / fromRate;
        if (!(ratio is >= 1.0 / LargestFactor and <= LargestFactor))
        {
            throw new ArgumentOutOfRangeException(nameof(toRate), $"Cannot resample from {fromRate} to {toRate}.");
        }

        double up = 1, down = 0, previousUp = 0, previousDown = 1;
        for (var rest = ratio; Math.Abs((up / down) - ratio) > 1e-12 * ratio; rest = 1 / (rest - Math.Floor(rest)))
        {
            var (nextUp, nextDown) = ((Math.Floor(rest) * up) + previousUp, (Math.Floor(rest) * down) + previousDown);
            if (!(Math.Max(nextUp, nextDown) <= LargestFactor))
            {
                break;
            }

            (previousUp, previousDown, up, down) = (up, down, nextUp, nextDown);
        }

        return ((int)up, (int)down);
    }

    /// <summary>The outputs that <paramref name="samples"/> inputs give: ⌈samples · Up / Down⌉.</summary>
    public long Length(long samples) => ((samples * Up) + Down - 1) / Down;

    /// <summary>Begins a causal pass, which lags by <see cref="Delay"/>.</summary>
    public ResamplerStream Start(int channels) => new(this, channels);

    /// <summary>Resamples a whole signal without delay: output m lies at input m · Down / Up.</summary>
    /// <param name="start">Where the signal begins within a longer one. The outputs are those from Length(start) on.</param>
    public SignalBlock ApplyZeroPhase(SignalBlock signal, long start = 0)
    {
        var result = new SignalBlock(signal.Channels, checked((int)(Length(start + signal.Samples) - Length(start))));
        var position = (int)((Length(start) * Down) - (start * Up)) + (Taps.Length / 2);
        var padded = new float[signal.Samples + (2 * Width)];
        for (var channel = 0; channel < signal.Channels && signal.Samples > 0; channel++)
        {
            var row = signal[channel];
            padded.AsSpan(0, Width - 1).Fill(row[0]);
            row.CopyTo(padded.AsSpan(Width - 1));
            padded.AsSpan(Width - 1 + row.Length).Fill(row[^1]);
            Interpolate(padded, position, result[channel]);
        }

        return result;
    }

    /// <summary>
    /// Fills the destination with outputs from <paramref name="position"/> on, which counts at Up times the input's rate
    /// from x[Width − 1].
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void Interpolate(ReadOnlySpan<float> x, int position, Span<float> destination)
    {
        var (oldest, phase) = Math.DivRem(position, Up);
        var (stride, phaseStride) = Math.DivRem(Down, Up);
        foreach (ref var output in destination)
        {
            var weights = MemoryMarshal.Cast<float, Vector<float>>(_phases.AsSpan(phase * Width, Width));
            var inputs = MemoryMarshal.Cast<float, Vector<float>>(x.Slice(oldest, Width));
            var sum = Vector<float>.Zero;
            for (var k = 0; k < weights.Length; k++)
            {
                sum = Vector.MultiplyAddEstimate(weights[k], inputs[k], sum);
            }

            output = Vector.Sum(sum);
            (oldest, phase) = (oldest + stride, phase + phaseStride);
            if (phase >= Up)
            {
                (oldest, phase) = (oldest + 1, phase - Up);
            }
        }
    }
}

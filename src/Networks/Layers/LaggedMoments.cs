using System.Runtime.CompilerServices;
using BciPipeline.Networks.Kernels;
using BciPipeline.Numerics.Kernels;

namespace BciPipeline.Networks.Layers;

internal sealed record KeptMoments(FilterShape Shape, float[] Sums);

/// <summary>
/// The sums from which the mean and variance of any filter's output follow. With x a zero-padded channel, and sums over
/// channels and the output's samples t: first s[k] = Σ x[t + k], then R[k, k + d] = Σ x[t + k]·x[t + k + d], diagonal after
/// diagonal. R is the autocorrelation, but for the products that enter and leave at the two ends. A shard has its own.
/// </summary>
internal sealed class LaggedMoments(Shape input, FilterShape shape)
{
    private readonly PaddedRow _row = new(input.Length, shape.Taps);
    private readonly float[] _moments = new float[Count(shape.Taps)], _autocorrelation = new float[shape.Taps];
    private readonly Edge _head = new(input.Maps, shape.Taps - 1), _tail = new(input.Maps, shape.Taps - 1);

    public static int Count(int taps) => taps + (taps * (taps + 1) / 2);

    /// <summary>
    /// Turns summed moments over <paramref name="count"/> outputs into the lags' means and covariance (taps × taps).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Centre(ReadOnlySpan<double> sums, double count, Span<double> means, Span<double> covariance)
    {
        var (taps, next, share) = (means.Length, means.Length, 1 / count);
        for (var k = 0; k < taps; k++)
        {
            means[k] = sums[k] * share;
        }

        for (var d = 0; d < taps; d++)
        {
            for (var k = 0; k + d < taps; k++)
            {
                var value = (sums[next++] * share) - (means[k] * means[k + d]);
                covariance[(k * taps) + k + d] = covariance[((k + d) * taps) + k] = value;
            }
        }
    }

    /// <summary>The trial's moments. They are kept with it, unless that would add over 40% to its memory.</summary>
    public ReadOnlySpan<float> Of(Trial trial)
    {
        if (trial.Moments is { } known && known.Shape == shape)
        {
            return known.Sums;
        }

        Measure(trial.Values.Span);
        if (!trial.IsReused && _moments.Length <= 0.4 * input.Size)
        {
            trial.Moments = new(shape, [.. _moments]);
        }

        return _moments;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure(ReadOnlySpan<float> values)
    {
        var (total, taps, next) = (0.0, shape.Taps, shape.Taps);
        _autocorrelation.AsSpan().Clear();
        for (var channel = 0; channel < input.Maps; channel++)
        {
            var row = values.Slice(channel * input.Length, input.Length);
            _row.Load(row);
            total += Elementwise.Moments(row).Sum;
            Products.Widest.AddLags(_row, _row, 0, _autocorrelation);
            _head.Set(channel, _row.From(-shape.Lead));
            _tail.Set(channel, _row.From(input.Length - shape.Lead));
        }

        _head.Multiply();
        _tail.Multiply();
        Slide(total, _head.Sums, _tail.Sums, 1, _moments.AsSpan(0, taps));
        for (var d = 0; d < taps; next += taps - d, d++)
        {
            Slide(_autocorrelation[d], _head.Products.AsSpan(d), _tail.Products.AsSpan(d), taps, _moments.AsSpan(next, taps - d));
        }
    }

    /// <summary>The first lag misses the whole tail; each later one gains a term of the tail and loses one of the head.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Slide(double sum, ReadOnlySpan<float> head, ReadOnlySpan<float> tail, int step, Span<float> destination)
    {
        for (var k = 0; k < destination.Length - 1; k++)
        {
            sum -= tail[k * step];
        }

        destination[0] = (float)sum;
        for (var k = 0; k < destination.Length - 1; k++)
        {
            sum += (double)tail[k * step] - head[k * step];
            destination[k + 1] = (float)sum;
        }
    }

    /// <summary>The samples at one end of the padded channels, with their sums and products over channels.</summary>
    private sealed class Edge(int channels, int length)
    {
        private readonly float[] _samples = new float[channels * length], _ones = [.. Enumerable.Repeat(1f, channels)];

        public float[] Sums { get; } = new float[length];

        public float[] Products { get; } = new float[length * length];

        public void Set(int channel, ReadOnlySpan<float> samples) => samples[..length].CopyTo(_samples.AsSpan(channel * length));

        public void Multiply()
        {
            var samples = new MatrixView<float>(_samples, channels, length);
            Gemm.Multiply(new(_ones, 1, channels), samples, Sums.AsSpan());
            Gemm.Multiply(samples.Transposed, samples, Products.AsSpan());
        }
    }
}

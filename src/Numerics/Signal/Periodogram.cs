using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using BciPipeline.Numerics.Kernels;

namespace BciPipeline.Numerics.Signal;

/// <summary>
/// One-sided power spectral densities of segments, P(f) = 2 |Σ w[n] (x[n] − x̄) e^(−2πi f n / rate)|² / (rate Σ w²), with a Hann
/// window w. Their mean over overlapping segments is the estimate of Welch (1967). A few frequencies of many segments are one
/// matrix product, and need no particular length. Not thread-safe.
/// </summary>
public sealed class Periodogram
{
    private const int Batch = 192;

    private readonly int _length, _frequencies;

    /// <summary>Length × (cosine and sine of each frequency), with window, scale and the removal of the mean folded in.</summary>
    private readonly float[] _basis;
    private readonly float[] _segments, _products;

    /// <param name="frequencies">Each above 0 and below half the rate.</param>
    public Periodogram(int length, IReadOnlyList<double> frequencies, double rate)
    {
        (_length, _frequencies) = (length, frequencies.Count);
        (_basis, _segments) = (new float[length * 2 * _frequencies], new float[Batch * length]);
        _products = new float[Batch * 2 * _frequencies];
        var window = Windows.Hann(length);
        var scale = Math.Sqrt(2 / (rate * window.Sum(w => w * w)));
        for (var column = 0; column < 2 * _frequencies; column++)
        {
            var (speed, phase) = (2 * frequencies[column / 2] / rate, column % 2 / 2.0);
            var wave = window.Select((w, n) => scale * w * double.CosPi((speed * n) + phase)).ToArray();
            var mean = wave.Average();
            for (var n = 0; n < length; n++)
            {
                _basis[(n * 2 * _frequencies) + column] = (float)(wave[n] - mean);
            }
        }
    }

    /// <summary>Fills starts × frequencies. A segment that holds a NaN, or reaches beyond the signal, gives NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute(ReadOnlySpan<float> signal, ReadOnlySpan<int> starts, Span<float> densities)
    {
        for (var first = 0; first < starts.Length; first += Batch)
        {
            var count = Math.Min(Batch, starts.Length - first);
            for (var i = 0; i < count; i++)
            {
                var segment = _segments.AsSpan(i * _length, _length);
                var start = starts[first + i];
                if (start < 0 || start + _length > signal.Length)
                {
                    segment.Fill(float.NaN);
                }
                else
                {
                    // Any offset goes first, or it would swamp single precision.
                    TensorPrimitives.Subtract(signal.Slice(start, _length), signal[start], segment);
                }
            }

            var products = _products.AsSpan(0, count * 2 * _frequencies);
            Gemm.Multiply(new MatrixView<float>(_segments, count, _length), new(_basis, _length, 2 * _frequencies), products);
            var results = densities.Slice(first * _frequencies, count * _frequencies);
            for (var k = 0; k < results.Length; k++)
            {
                results[k] = (products[2 * k] * products[2 * k]) + (products[(2 * k) + 1] * products[(2 * k) + 1]);
            }
        }
    }
}

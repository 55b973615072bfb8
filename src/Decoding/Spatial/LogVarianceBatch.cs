using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using BciPipeline.Decoding.Classifiers;
using BciPipeline.Decoding.Covariances;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Spatial;

/// <summary>
/// <see cref="LogVariance"/> in single precision for up to eight sets of filters, one per vector lane. One pass over the trials
/// serves them all, and no set affects another's result.
/// </summary>
internal sealed class LogVarianceBatch : IDisposable
{
    public const int Capacity = 8;

    private readonly int[] _filterCounts;
    private readonly int _trials, _width;

    /// <summary>Trials × filters × lanes.</summary>
    private readonly float[] _features;

    public LogVarianceBatch(IReadOnlyList<CovarianceSet> sets, IReadOnlyList<Matrix> filterSets)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(filterSets.Count, Capacity);
        _filterCounts = [.. filterSets.Select(filters => filters.Rows)];
        (_trials, _width) = (sets.Sum(set => set.Count), _filterCounts.Max());
        var interleaved = new Matrix(_width * Capacity, filterSets[0].Columns);
        for (var lane = 0; lane < filterSets.Count; lane++)
        {
            for (var j = 0; j < filterSets[lane].Rows; j++)
            {
                filterSets[lane].Row(j).CopyTo(interleaved.Row((j * Capacity) + lane));
            }
        }

        _features = ArrayPool<float>.Shared.Rent(_trials * interleaved.Rows);
        QuadraticForms.Evaluate([.. sets.Select(set => set.Forms)], interleaved, _features);
        TakeLogarithms();
    }

    /// <summary>Trials × filters for one set of filters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix Features(int lane)
    {
        var features = new Matrix(_trials, _filterCounts[lane]);
        for (var trial = 0; trial < _trials; trial++)
        {
            for (var j = 0; j < features.Columns; j++)
            {
                features[trial, j] = _features[(((trial * _width) + j) * Capacity) + lane];
            }
        }

        return features;
    }

    /// <summary>For each set of filters, the moments of the trials whose label is <paramref name="label"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Moments[] MomentsOf(ReadOnlySpan<int> labels, int label)
    {
        // Sums are taken about the class's first trial, which spares the scatter from cancellation.
        var origin = labels.Contains(label) ? Trial(labels.IndexOf(label)) : [];
        Span<Pair> offsets = new Pair[_width], sums = new Pair[_width], products = new Pair[_width * (_width + 1) / 2];
        for (var trial = 0; trial < labels.Length; trial++)
        {
            if (labels[trial] != label)
            {
                continue;
            }

            var features = Trial(trial);
            for (int i = 0, next = 0; i < offsets.Length; i++)
            {
                var low = Vector256.WidenLower(features[i]) - Vector256.WidenLower(origin[i]);
                var high = Vector256.WidenUpper(features[i]) - Vector256.WidenUpper(origin[i]);
                (offsets[i].Low, offsets[i].High) = (low, high);
                sums[i].Low += low;
                sums[i].High += high;
                foreach (ref var offset in offsets[..(i + 1)])
                {
                    ref var product = ref products[next++];
                    product.Low = Vector256.MultiplyAddEstimate(low, offset.Low, product.Low);
                    product.High = Vector256.MultiplyAddEstimate(high, offset.High, product.High);
                }
            }
        }

        var moments = new Moments[_filterCounts.Length];
        for (var lane = 0; lane < moments.Length; lane++)
        {
            moments[lane] = Finish(lane, labels.Count(label), origin, sums, products);
        }

        return moments;
    }

    public void Dispose() => ArrayPool<float>.Shared.Return(_features);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Moments Finish(int lane, int count, Span<Vector256<float>> origin, Span<Pair> sums, Span<Pair> products)
    {
        var d = _filterCounts[lane];
        var moments = new Moments(count, new double[d], new Matrix(d, d));
        for (int i = 0, next = 0; i < d && count > 0; i++)
        {
            moments.Mean[i] = origin[i][lane] + (sums[i][lane] / count);
            for (var j = 0; j <= i; j++)
            {
                moments.Scatter[i, j] = moments.Scatter[j, i] = products[next++][lane] - (sums[i][lane] * sums[j][lane] / count);
            }
        }

        return moments;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeLogarithms()
    {
        const float log10OfE = 0.4342944819f;
        for (var trial = 0; trial < _trials; trial++)
        {
            var total = Vector256.Create(1e-37f);
            foreach (var power in Trial(trial))
            {
                total += power;
            }

            foreach (ref var power in Trial(trial))
            {
                power = Vector256.Log((power / total) + Vector256.Create((float)LogVariance.LeastShare)) * log10OfE;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Vector256<float>> Trial(int trial) =>
        MemoryMarshal.Cast<float, Vector256<float>>(_features.AsSpan(trial * _width * Capacity, _width * Capacity));

    /// <summary>A double for each of the eight lanes.</summary>
    private struct Pair
    {
        public Vector256<double> Low, High;

        public readonly double this[int lane] => lane < 4 ? Low[lane] : High[lane - 4];
    }
}

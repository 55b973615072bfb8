using System.Buffers;
using System.Runtime.CompilerServices;
using BciPipeline.Decoding.Covariances;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Spatial;

/// <summary>The features x_j = log10(p_j / Σ_i p_i), where p_j = w_jᵀ C w_j is a trial's power through filter j.</summary>
public static class LogVariance
{
    /// <summary>Keeps the features of a trial finite where it has no signal.</summary>
    private const double LeastShare = 1e-12;

    /// <summary>Trials × filters in double precision, for the trials of all <paramref name="sets"/> in turn.</summary>
    public static Matrix Of(IReadOnlyList<CovarianceSet> sets, Matrix filters)
    {
        var weights = new Matrix(filters.Rows, PackedSymmetric.Length(filters.Columns));
        for (var j = 0; j < filters.Rows; j++)
        {
            var outer = new Matrix(filters.Columns, filters.Columns);
            outer.AddOuter(2, filters.Row(j), filters.Row(j));
            for (var i = 0; i < outer.Rows; i++)
            {
                outer[i, i] /= 2;
            }

            PackedSymmetric.Pack(outer, weights.Row(j));
        }

        var columns = weights.Transposed();
        var features = Matrix.Stack([.. sets.Select(set => set.Packed * columns)]);
        for (var trial = 0; trial < features.Rows; trial++)
        {
            var total = features.Row(trial).ToArray().Sum();
            foreach (ref var power in features.Row(trial))
            {
                power = Math.Log10(power > LeastShare * total && total > 0 ? power / total : LeastShare);
            }
        }

        return features;
    }

    /// <summary>The same for each of many sets of filters, in single precision: one pass over the trials serves them all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Matrix[] OfMany(IReadOnlyList<CovarianceSet> sets, IReadOnlyList<Matrix> filterSets)
    {
        var (filters, trials) = (Matrix.Stack(filterSets), sets.Sum(set => set.Count));
        var powers = ArrayPool<float>.Shared.Rent(trials * filters.Rows);
        var shares = ArrayPool<float>.Shared.Rent(trials * filters.Rows);
        QuadraticForms.Evaluate([.. sets.Select(set => set.Forms)], filters, powers);
        var features = new Matrix[filterSets.Count];
        for (int set = 0, first = 0; set < features.Length; first += filterSets[set++].Rows)
        {
            var count = filterSets[set].Rows;
            for (var trial = 0; trial < trials; trial++)
            {
                Share(powers.AsSpan((trial * filters.Rows) + first, count), shares.AsSpan(trial * count, count));
            }

            features[set] = Matrix.Uninitialised(trials, count);
            Logarithms.Log10(shares.AsSpan(0, trials * count), features[set].Values);
        }

        ArrayPool<float>.Shared.Return(powers);
        ArrayPool<float>.Shared.Return(shares);
        return features;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Share(ReadOnlySpan<float> powers, Span<float> shares)
    {
        var total = 0f;
        foreach (var power in powers)
        {
            total += power;
        }

        var scale = total > 0 ? 1 / total : 0;
        for (var j = 0; j < powers.Length; j++)
        {
            shares[j] = (powers[j] * scale) + (float)LeastShare;
        }
    }
}

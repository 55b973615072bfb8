using BciPipeline.Decoding.Covariances;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Spatial;

/// <summary>The features x_j = log10(p_j / Σ_i p_i), where p_j = w_jᵀ C w_j is a trial's power through filter j.</summary>
public static class LogVariance
{
    /// <summary>Keeps the features of a trial finite where it has no signal.</summary>
    internal const double LeastShare = 1e-12;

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
}

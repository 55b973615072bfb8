using BciPipeline.Decoding.Covariances;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Spatial;

/// <summary>
/// The features x_j = log10(p_j / Σ_i p_i), where p_j = w_jᵀ C w_j is a trial's power through row j of the filters.
/// </summary>
internal sealed record LogVariance(Matrix Filters) : ITrialTransform
{
    /// <summary>Keeps the features of a trial finite where it has no signal.</summary>
    public const double LeastShare = 1e-12;

    /// <summary>What each element of a packed covariance adds to each power.</summary>
    private readonly Matrix _weights = Weights(Filters);

    public Matrix Apply(CovarianceSet trials)
    {
        var features = trials.Packed * _weights;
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

    private static Matrix Weights(Matrix filters)
    {
        var weights = new Matrix(PackedSymmetric.Length(filters.Columns), filters.Rows);
        for (int i = 0, element = 0; i < filters.Columns; i++)
        {
            for (var j = i; j < filters.Columns; j++, element++)
            {
                for (var k = 0; k < filters.Rows; k++)
                {
                    weights[element, k] = (i == j ? 1 : 2) * filters[k, i] * filters[k, j];
                }
            }
        }

        return weights;
    }
}

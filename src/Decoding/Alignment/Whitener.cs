using BciPipeline.Common;
using BciPipeline.Decoding.Covariances;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Alignment;

/// <summary>W = R^-½ for a reference covariance R. It is symmetric, and zero in the directions where R has no signal.</summary>
/// <param name="Rank">The number of directions that have signal.</param>
public sealed record Whitener(Matrix Matrix, int Rank)
{
    public static Whitener Of(Matrix reference)
    {
        var eigen = SymmetricEigen.Of(reference);
        return eigen.Rank > 0
            ? new Whitener(eigen.InverseRoot(), eigen.Rank)
            : throw new InputException("Every channel is flat in every trial. Check the recordings, or leave this subject out.");
    }

    /// <summary>C ← W C W.</summary>
    public CovarianceSet Apply(CovarianceSet trials)
    {
        if (Matrix.IsIdentity)
        {
            return trials;
        }

        var half = Matrix.Uninitialised(trials.Channels, trials.Channels);
        return trials.Map(covariance =>
        {
            Gemm.Multiply(Matrix.View, covariance.View, half.Values);
            Gemm.Multiply(half.View, Matrix.View, covariance.Values);
            return covariance;
        });
    }
}

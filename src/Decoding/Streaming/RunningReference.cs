using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Streaming;

/// <summary>
/// The equally weighted mean of the covariances so far, with no buffer: R₁ = C₁, and then Rₙ = (1 − 1/n) Rₙ₋₁ + Cₙ/n or, along
/// the geodesic, Rₙ = Rₙ₋₁ #_(1/n) Cₙ (Wimpff et al. 2024).
/// </summary>
public sealed class RunningReference(int channels, ReferenceMean mean)
{
    /// <summary>
    /// The share of the mean eigenvalue that is added to all, since a geodesic to a singular matrix has no end. It is below
    /// <see cref="SymmetricEigen.RankTolerance"/>, so a direction that never had signal stays out of the whitener.
    /// </summary>
    private const double Ridge = 1e-11;

    /// <summary>Rounding can leave an eigenvalue negative if it is below this share of the largest.</summary>
    private const double Floor = 1e-14;

    private Matrix _reference = new(channels, channels);
    private SymmetricEigen? _eigen;

    public int Count { get; private set; }

    /// <summary>R^-½; zero until a covariance with any signal has been added.</summary>
    public Matrix Whitener { get; private set; } = new(channels, channels);

    /// <summary>Adds a covariance, which it may overwrite. One without signal is ignored.</summary>
    public void Add(Matrix covariance)
    {
        if (covariance.Trace() is not (> 0 and < double.PositiveInfinity and var trace))
        {
            return;
        }

        var weight = 1.0 / ++Count;
        covariance.AddToDiagonal(Ridge * trace / channels);
        if (mean == ReferenceMean.Riemannian && _eigen is not null)
        {
            var (root, inverseRoot) = Roots(_eigen);
            var whitened = SymmetricEigen.Of(inverseRoot.Congruence(covariance));
            var least = Floor * whitened.Values[^1];
            _reference = root.TransposeTimes(whitened.Map(value => Math.Pow(Math.Max(value, least), weight)) * root);
        }
        else
        {
            Vectors.Scale(1 - weight, _reference.Values);
            _reference.AddScaled(weight, covariance);
        }

        _eigen = SymmetricEigen.Of(_reference);
        Whitener = _eigen.InverseRoot();
    }

    /// <summary>diag(λ^½) V and diag(λ^-½) V over all directions, those outside the range too.</summary>
    private static (Matrix Root, Matrix InverseRoot) Roots(SymmetricEigen eigen)
    {
        var (root, inverseRoot) = (eigen.Vectors.Clone(), eigen.Vectors.Clone());
        for (var i = 0; i < root.Rows; i++)
        {
            var scale = Math.Sqrt(Math.Max(eigen.Values[i], Floor * eigen.Values[^1]));
            Vectors.Scale(scale, root.Row(i));
            Vectors.Scale(1 / scale, inverseRoot.Row(i));
        }

        return (root, inverseRoot);
    }
}

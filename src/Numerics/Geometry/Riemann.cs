using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Numerics.Geometry;

/// <summary>
/// The affine-invariant geometry of symmetric positive definite matrices (Bhatia 2007). Singular matrices that share a
/// range are handled within that range.
/// </summary>
public static class Riemann
{
    /// <summary>δ(A, B) = ‖log(A^-½ B A^-½)‖_F.</summary>
    public static double Distance(Matrix a, Matrix b) =>
        DistanceFromIdentity(SymmetricEigen.Of(a).RangePower(-0.5).Congruence(b));

    /// <summary>δ(I, A) = ‖log A‖_F, over the range of A.</summary>
    public static double DistanceFromIdentity(Matrix a)
    {
        var values = SymmetricEigen.ValuesOf(a);
        return Math.Sqrt(values.Where(v => v > SymmetricEigen.RankTolerance * values[^1]).Sum(v => Math.Log(v) * Math.Log(v)));
    }

    /// <summary>A #_t B = A^½ (A^-½ B A^-½)^t A^½, which is A at t = 0 and B at t = 1.</summary>
    public static Matrix Geodesic(Matrix a, Matrix b, double t)
    {
        var eigen = SymmetricEigen.Of(a);
        var root = eigen.RangePower(0.5);
        return root.TransposeTimes(SymmetricEigen.Of(eigen.RangePower(-0.5).Congruence(b)).Power(t) * root);
    }

    /// <summary>log A with its off-diagonal entries times √2, so that the length of its upper triangle is δ(I, A).</summary>
    public static Matrix TangentCoordinates(Matrix a)
    {
        var coordinates = Math.Sqrt(2) * SymmetricEigen.Of(a).Log();
        for (var i = 0; i < a.Rows; i++)
        {
            coordinates[i, i] /= Math.Sqrt(2);
        }

        return coordinates;
    }

    /// <summary>The M that minimises Σ δ²(M, C_i); see <see cref="RiemannianMean"/>.</summary>
    public static Matrix Mean(IReadOnlyList<Matrix> matrices, CancellationToken cancellation = default) =>
        Mean(matrices, tolerance: 1e-8, cancellation);

    /// <summary>The same, to within a distance δ of about <paramref name="tolerance"/>.</summary>
    public static Matrix Mean(IReadOnlyList<Matrix> matrices, double tolerance, CancellationToken cancellation = default) =>
        RiemannianMean.Of(matrices, tolerance, cancellation);
}

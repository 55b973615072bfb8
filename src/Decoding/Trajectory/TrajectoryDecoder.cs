using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Trajectory;

/// <summary>zₜ = F zₜ₋₁ + noise(Q) for the state z, and eₜ = H (ext(zₜ) − m) + noise(R) for the latent scores e.</summary>
/// <param name="Transition">F, 4 × 4.</param>
/// <param name="NoiseRoot">The lower Cholesky factor of Q.</param>
/// <param name="Mean">m, the mean of the six kinematics. Each trial starts at its first four.</param>
/// <param name="StartRoot">The lower Cholesky factor of the state's covariance, with which each trial starts.</param>
/// <param name="Information">Hᵀ R⁻¹ H, 6 × 6.</param>
public sealed record StateModel(Matrix Transition, Matrix NoiseRoot, double[] Mean, Matrix StartRoot, Matrix Information);

/// <summary>
/// Lagged signals x to kinematics: Readout·x + Offset is the estimate itself, or else the filter's input Hᵀ R⁻¹ e.
/// </summary>
/// <param name="Readout">6 × features.</param>
public sealed record TrajectoryDecoder(Matrix Readout, double[] Offset, StateModel? Filter)
{
    private const double Ridge = 1e-9;

    /// <summary>The regression alone.</summary>
    public static TrajectoryDecoder Direct(Scatter scatter, PlsModel pls)
    {
        var readout = pls.Coefficients();
        return new(readout, [.. scatter.MeanZ.Zip(readout.Times(scatter.MeanX), (mean, part) => mean - part)], null);
    }

    /// <summary>
    /// The regression's scores as the measurements of a Kalman filter (Kobler et al. 2020). F and H are least-squares fits,
    /// and Q and R the covariances of their residuals. The kinematics must vary.
    /// </summary>
    public static TrajectoryDecoder Filtered(Scatter scatter, PlsModel pls)
    {
        const int n = Kinematics.Linear;
        var (before, across) = (scatter.Transitions.Block(0, 0, n, n), scatter.Transitions.Block(n, 0, n, n));
        var transition = across * SymmetricEigen.Of(before).PseudoInverse();
        var noise = scatter.Transitions.Block(n, n, n, n) - transition.TimesTranspose(across);
        var start = 1 / scatter.Count * scatter.ZZ.Block(0, 0, n, n);

        // The scores are orthonormal, so their sums of products are the identity.
        var measurement = pls.Loadings * SymmetricEigen.Of(scatter.ZZ).PseudoInverse();
        var residual = Matrix.Identity(pls.Components) - measurement.TimesTranspose(pls.Loadings);
        var weighted = scatter.Count * Factor(residual, scale: 1).Solve(measurement);
        var readout = weighted.TransposeTimes(pls.Weights);
        var scale = start.Trace() / n;
        return new(
            readout,
            [.. readout.Times(scatter.MeanX).Select(part => -part)],
            new(transition, Factor(noise, scale).Lower, scatter.MeanZ, Factor(start, scale).Lower,
                weighted.TransposeTimes(measurement)));
    }

    /// <summary>
    /// Where in the features the kinematics show, Σ_Z^-½ B Σ_X (6 × features), in the features' unit. The coefficients B
    /// alone would mislead, since they also serve to cancel noise (Haufe et al. 2014).
    /// </summary>
    public static Matrix Patterns(Scatter scatter, PlsModel pls)
    {
        var patterns = SymmetricEigen.Of(scatter.ZZ).InverseRoot() * pls.Coefficients() * scatter.XX;
        Vectors.Scale(1 / Math.Sqrt(scatter.Count), patterns.Values);
        return patterns;
    }

    /// <param name="scale">The size of the numbers whose difference the covariance is, and so of its rounding error.</param>
    private static Cholesky Factor(Matrix covariance, double scale)
    {
        var raised = covariance.Clone();
        raised.AddToDiagonal(Ridge * scale);
        return Cholesky.TryOf(raised) ?? (scale > 0 && double.IsFinite(scale)
            ? Factor(covariance, 100 * scale)
            : throw new ArithmeticException("A covariance of the Kalman filter is zero or not finite."));
    }
}

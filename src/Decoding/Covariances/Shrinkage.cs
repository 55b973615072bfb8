using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Covariances;

/// <summary>Chooses the ρ of C ← (1 − ρ)·C + ρ·tr(C)/c·I for one trial.</summary>
public interface IShrinkage
{
    /// <param name="signal">The centred trial X, channels × samples.</param>
    /// <param name="products">X Xᵀ.</param>
    double Intensity(Matrix signal, Matrix products);
}

internal sealed class NoShrinkage : IShrinkage
{
    public double Intensity(Matrix signal, Matrix products) => 0;
}

/// <summary>With P = X Xᵀ: ρ = (Σ_t ‖x_t‖⁴ − ‖P‖²/T)/(‖P‖² − tr²(P)/c), at most 1 (Ledoit and Wolf 2004).</summary>
internal sealed class LedoitWolf : IShrinkage
{
    public double Intensity(Matrix signal, Matrix products)
    {
        var energies = new double[signal.Columns];
        for (var channel = 0; channel < signal.Rows; channel++)
        {
            for (var t = 0; t < energies.Length; t++)
            {
                energies[t] += signal[channel, t] * signal[channel, t];
            }
        }

        var squares = Vectors.Dot(products.Values, products.Values);
        var spread = squares - (products.Trace() * products.Trace() / signal.Rows);
        return spread > 0 ? Math.Clamp((Vectors.Dot(energies, energies) - (squares / signal.Columns)) / spread, 0, 1) : 0;
    }
}

/// <summary>
/// With P = X Xᵀ: ρ = (‖P‖² + tr²(P))/((T + 1)(‖P‖² − tr²(P)/c)), at most 1 (Chen et al. 2010; without the terms in 2/c, as in
/// scikit-learn).
/// </summary>
internal sealed class OracleApproximating : IShrinkage
{
    public double Intensity(Matrix signal, Matrix products)
    {
        var (squares, squaredTrace) = (Vectors.Dot(products.Values, products.Values), products.Trace() * products.Trace());
        var spread = squares - (squaredTrace / signal.Rows);
        return spread > 0 ? Math.Min((squares + squaredTrace) / ((signal.Columns + 1) * spread), 1) : 0;
    }
}

using BciPipeline.Decoding.Montages;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Numerics.Statistics;

namespace BciPipeline.Decoding.Sources;

/// <summary>
/// Standardised low-resolution tomography (Pascual-Marqui 2002) with free orientations, regularised as in Brainstorm.
/// </summary>
public static class Sloreta
{
    private const double NoiseRidge = 0.1, SignalToNoise = 3;

    /// <summary>
    /// K, (3 × sources) × channels, for signals with any reference. With T the whitener of the noise and L = T G, the minimum
    /// norm solution is M = γLᵀ(γLLᵀ + I)⁻¹, and source i gets the rows (MᵢLᵢ)^-½ Mᵢ T.
    /// </summary>
    /// <param name="leadfield">G, channels × (3 × sources).</param>
    /// <param name="noise">The covariance of the channels without the signal of interest. It may be singular.</param>
    public static Matrix Kernel(Matrix leadfield, Matrix noise)
    {
        var average = References.CommonAverage(noise.Rows);
        var eigen = SymmetricEigen.Of(average.Congruence(noise));
        var (floor, ridge) = (SymmetricEigen.RankTolerance * eigen.Values[^1], NoiseRidge * eigen.Values.Average());
        var whitener = eigen.Map(value => value > floor ? 1 / Math.Sqrt(value + ridge) : 0);

        var whitened = Matrix.Product(leadfield.View.Transposed, whitener.View);
        var gram = whitened.Gram();
        gram.AddToDiagonal(gram.Trace() / (SignalToNoise * SignalToNoise * noise.Rows));
        var solution = whitened * Cholesky.Of(gram).Solve(Matrix.Identity(noise.Rows));
        var (resolution, standardised) = (new Matrix(3, 3), new Matrix(solution.Rows, solution.Columns));
        for (var first = 0; first < solution.Rows; first += 3)
        {
            for (var i = 0; i < 9; i++)
            {
                resolution.Values[i] = Vectors.Dot(solution.Row(first + (i / 3)), whitened.Row(first + (i % 3)));
            }

            var root = SymmetricEigen.Of(resolution).InverseRoot();
            for (var i = 0; i < 9; i++)
            {
                Vectors.AddScaled(root.Values[i], solution.Row(first + (i % 3)), standardised.Row(first + (i / 3)));
            }
        }

        return standardised * whitener;
    }

    /// <summary>
    /// The median over time of the standard deviation over sources of the mean over trials, which is the scale that makes
    /// patterns of different models comparable.
    /// </summary>
    /// <param name="parts">For each kernel, the sum of its trials (time × channels) and their number.</param>
    public static double GlobalFieldPower(IReadOnlyList<(Matrix Kernel, Matrix Sum, int Trials)> parts)
    {
        var sources = new Matrix(parts[0].Kernel.Rows, parts[0].Sum.Rows);
        foreach (var (kernel, sum, _) in parts)
        {
            Gemm.MultiplyAdd(kernel.View, sum.View.Transposed, sources.Values);
        }

        var byTime = sources.Transposed();
        double[] spreads = [.. Enumerable.Range(0, byTime.Rows).Select(time => Descriptive.StandardDeviation(byTime.Row(time)))];
        return Descriptive.Median(spreads) / parts.Sum(part => part.Trials);
    }
}

using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Artifacts;

/// <summary>Minimises the mean logistic loss of wᵀx + b, plus ½·wᵀNw + 0.01·|w|₁, by accelerated proximal gradient.</summary>
public static class SparseLogistic
{
    private const double Sparsity = 0.01;
    private const int MostSteps = 10_000, StepsPerCurvature = 10;

    /// <param name="positive">Samples × channels, as is <paramref name="negative"/>.</param>
    /// <param name="penalty">N, the covariance of what the weights should not pick up.</param>
    /// <returns>w once a step changes it by no more than the tolerance, as a share of its length; null if none does.</returns>
    public static double[]? Fit(Matrix positive, Matrix negative, Matrix penalty, double tolerance = 1e-3)
    {
        var x = Matrix.Stack([positive, negative]).Transposed();
        var (weights, ahead, bias, bound) = (new double[x.Rows], new double[x.Rows], 0.0, 0.0);
        var variances = new double[x.Columns];
        for (var step = 1; step <= MostSteps; step++)
        {
            var errors = x.TransposeTimes(ahead);
            bias -= ToErrors(errors, variances, bias, positive.Rows);
            bound = step % StepsPerCurvature == 1 ? Curvature(x, variances, penalty) : bound;
            var (gradient, pull, next) = (x.Times(errors), penalty.Times(ahead), new double[x.Rows]);
            var change = 0.0;
            for (var i = 0; i < next.Length; i++)
            {
                var moved = ahead[i] - ((gradient[i] + pull[i]) / bound);
                next[i] = Math.CopySign(Math.Max(Math.Abs(moved) - (Sparsity / bound), 0), moved);
                ahead[i] = next[i] + ((step - 1.0) / (step + 2) * (next[i] - weights[i]));
                change += (next[i] - weights[i]) * (next[i] - weights[i]);
            }

            weights = next;
            if (Math.Sqrt(change) <= tolerance * Vectors.Norm(weights))
            {
                return weights;
            }
        }

        return null;
    }

    /// <summary>Turns scores into (p − y)/n, fills in p(1 − p)/n, and returns Newton's step for the bias, held to ±1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double ToErrors(Span<double> scores, Span<double> variances, double bias, int positives)
    {
        double slope = 0, curvature = 1e-12;
        for (var i = 0; i < scores.Length; i++)
        {
            var p = 1 / (1 + Math.Exp(-scores[i] - bias));
            slope += scores[i] = (p - (i < positives ? 1 : 0)) / scores.Length;
            curvature += variances[i] = p * (1 - p) / scores.Length;
        }

        return Math.Clamp(slope / curvature, -1, 1);
    }

    /// <summary>The largest eigenvalue of X diag(variances) Xᵀ + N.</summary>
    private static double Curvature(Matrix x, double[] variances, Matrix penalty)
    {
        var weighted = Matrix.Uninitialised(x.Rows, x.Columns);
        for (var channel = 0; channel < x.Rows; channel++)
        {
            TensorPrimitives.Multiply<double>(x.Row(channel), variances, weighted.Row(channel));
        }

        return SymmetricEigen.ValuesOf(weighted.TimesTranspose(x) + penalty)[^1];
    }
}

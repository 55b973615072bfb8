using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Numerics.Geometry;

/// <summary>
/// Solves J(M) = mean log(M^-½ C M^-½) = 0 by Newton's method (Ferreira et al. 2013), from the arithmetic mean and within its
/// range. That takes about three eigendecompositions per matrix where gradient steps take dozens. The result has ‖J‖_F below
/// the tolerance; if rounding or a singular matrix prevents that, it is the best point found.
/// </summary>
internal static class RiemannianMean
{
    /// <summary>A Newton step leaves less than this times ‖J‖², so there is no need to look again after the last one.</summary>
    private const double Contraction = 0.1;

    public static Matrix Of(IReadOnlyList<Matrix> matrices, double tolerance, CancellationToken cancellation)
    {
        var sum = new Matrix(matrices[0].Rows, matrices[0].Rows);
        foreach (var matrix in matrices)
        {
            sum.AddScaled(1.0 / matrices.Count, matrix);
        }

        var start = SymmetricEigen.Of(sum);
        var point = new Point(start.RangePower(-0.5), start.RangePower(0.5));
        using var hessian = new MeanHessian(matrices.Count, start.Rank);
        var gradient = Gradient(point, matrices, hessian, cancellation);
        for (var iteration = 0; iteration < 50; iteration++)
        {
            var size = gradient.FrobeniusNorm();
            var isLast = Contraction * size * size < tolerance;
            var residual = Math.Max(tolerance / 2, isLast ? 0 : Math.Min(0.02 * size, 5e-4 * size * size));
            var step = SymmetricEigen.Of(hessian.Solve(gradient, residual));
            if (isLast)
            {
                return point.Moved(step, 1).Root.Gram();
            }

            for (var length = 1.0; ; length /= 2)
            {
                if (length < 0.1)
                {
                    return point.Root.Gram();
                }

                var next = point.Moved(step, length);
                gradient = Gradient(next, matrices, hessian, cancellation);
                if (gradient.FrobeniusNorm() < size)
                {
                    point = next;
                    break;
                }
            }
        }

        return point.Root.Gram();
    }

    /// <summary>J at <paramref name="point"/>, to which it also moves <paramref name="hessian"/>.</summary>
    private static Matrix Gradient(
        Point point, IReadOnlyList<Matrix> matrices, MeanHessian hessian, CancellationToken cancellation)
    {
        var (rank, transposed) = (point.Whitener.Rows, point.Whitener.Transposed());
        var (gradient, half, whitened) = (new Matrix(rank, rank), new Matrix(rank, transposed.Rows), new Matrix(rank, rank));
        var (values, vectors) = (new double[rank], new Matrix(rank, rank));
        for (var i = 0; i < matrices.Count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            Gemm.Multiply(point.Whitener.View, matrices[i].View, half.Values);
            Gemm.Multiply(half.View, transposed.View, whitened.Values);
            TridiagonalQl.Decompose(whitened.Values, values, vectors.Values);

            // Where a matrix has no signal, it has no say: there it counts as equal to the mean.
            var least = Math.Max(0, SymmetricEigen.RankTolerance * values.LastOrDefault());
            var logarithms = Array.ConvertAll(values, value => value > least ? Math.Log(value) : 0);
            vectors.Values.CopyTo(whitened.Values, 0);
            for (var k = 0; k < rank; k++)
            {
                Vectors.Scale(logarithms[k] / matrices.Count, whitened.Row(k));
            }

            Gemm.MultiplyAdd(vectors.View.Transposed, whitened.View, gradient.Values);
            hessian.Set(i, vectors, logarithms);
        }

        return gradient;
    }

    /// <summary>M = Rootᵀ Root, with Whitener M Whitenerᵀ = I. Both are rank × n.</summary>
    private sealed record Point(Matrix Whitener, Matrix Root)
    {
        public Point Moved(SymmetricEigen step, double length) =>
            new(step.Map(v => Math.Exp(-length * v / 2)) * Whitener, step.Map(v => Math.Exp(length * v / 2)) * Root);
    }
}

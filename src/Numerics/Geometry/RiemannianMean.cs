using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Numerics.Geometry;

/// <summary>
/// Solves J(M) = mean log(M^-½ C M^-½) = 0 by gradient steps of Barzilai-Borwein length (Iannazzo and Porcelli 2018), from the
/// arithmetic mean and within its range. It stops at ‖J‖_F &lt; 1e-8, or returns the hundredth iterate.
/// </summary>
internal static class RiemannianMean
{
    public static Matrix Of(IReadOnlyList<Matrix> matrices, CancellationToken cancellation)
    {
        var start = SymmetricEigen.Of((1.0 / matrices.Count) * matrices.Aggregate((sum, next) => sum + next));
        var (whitener, root) = (start.RangePower(-0.5), start.RangePower(0.5));
        var (step, previous) = (1.0, (Matrix?)null);
        for (var iteration = 0; iteration < 100; iteration++)
        {
            var gradient = new Matrix(whitener.Rows, whitener.Rows);
            foreach (var matrix in matrices)
            {
                cancellation.ThrowIfCancellationRequested();
                gradient.AddScaled(1.0 / matrices.Count, SymmetricEigen.Of(whitener.Congruence(matrix)).Log());
            }

            if (previous is not null)
            {
                var change = (previous - gradient).Values;
                step = Math.Clamp(step * Vectors.Dot(previous.Values, change) / Vectors.Dot(change, change), 0.01, 1);
            }

            var move = SymmetricEigen.Of(step / 2 * gradient);
            (whitener, root, previous) = (move.Map(v => Math.Exp(-v)) * whitener, move.Exp() * root, gradient);
            if (gradient.FrobeniusNorm() < 1e-8)
            {
                break;
            }
        }

        return root.Gram();
    }
}

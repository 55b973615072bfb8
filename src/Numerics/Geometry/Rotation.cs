using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Numerics.Geometry;

/// <summary>
/// An orthogonal Q that minimises Σ ‖To − Q From Qᵀ‖²_F over pairs of symmetric matrices. It starts from the best pair's match of
/// eigenvectors, with either determinant, and descends with steps of Barzilai-Borwein length, backtracking and QR retraction
/// (Absil et al. 2008). It stops when ten steps gain under 0.01%, or after 500; the minimum is a local one.
/// </summary>
public static class Rotation
{
    public static Matrix Fit(IReadOnlyList<(Matrix From, Matrix To)> pairs, CancellationToken cancellation = default)
    {
        var bases = pairs.Select(pair => (From: SymmetricEigen.Of(pair.From).Vectors, To: SymmetricEigen.Of(pair.To).Vectors));
        var (from, to) = bases.MinBy(basis => Evaluate(pairs, basis.To.TransposeTimes(basis.From)).Loss);
        var first = Descend(pairs, to.TransposeTimes(from), cancellation);
        Vectors.Scale(-1, from.Row(from.Rows / 2));
        var mirrored = Descend(pairs, to.TransposeTimes(from), cancellation);
        return (mirrored.Loss < first.Loss ? mirrored : first).Rotation;
    }

    private static Point Descend(IReadOnlyList<(Matrix From, Matrix To)> pairs, Matrix start, CancellationToken cancellation)
    {
        var point = Evaluate(pairs, start);
        var (step, earlierLoss) = (1.0, point.Loss);
        for (var iteration = 1; iteration <= 500; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            var slope = Vectors.Dot(point.Gradient.Values, point.Gradient.Values);
            if (!(slope > 1e-24 * point.Loss * point.Loss))
            {
                break;
            }

            step = Math.Min(step, 1 / Math.Sqrt(slope));
            var next = Move(pairs, point, step);
            for (var halving = 0; next.Loss > point.Loss - (1e-4 * step * slope); halving++)
            {
                if (halving == 32)
                {
                    return point;
                }

                next = Move(pairs, point, step /= 2);
            }

            var change = (point.Gradient - next.Gradient).Values;
            var curvature = Vectors.Dot(point.Gradient.Values, change);
            (point, step) = (next, curvature > 0 ? step * curvature / Vectors.Dot(change, change) : 2 * step);
            if (iteration % 10 == 0)
            {
                if (point.Loss > (1 - 1e-4) * earlierLoss)
                {
                    break;
                }

                earlierLoss = point.Loss;
            }
        }

        return point;
    }

    private static Point Move(IReadOnlyList<(Matrix From, Matrix To)> pairs, Point point, double step)
    {
        var moved = point.Rotation - (step * (point.Gradient * point.Rotation));
        return Evaluate(pairs, Cholesky.Of(moved.TimesTranspose(moved)).SolveLower(moved));
    }

    /// <summary>
    /// The loss, and its gradient 2·Σ (B·To − To·B), B = Q From Qᵀ, along the skew matrices that turn Q from the left.
    /// </summary>
    private static Point Evaluate(IReadOnlyList<(Matrix From, Matrix To)> pairs, Matrix rotation)
    {
        var (loss, products) = (0.0, new Matrix(rotation.Rows, rotation.Rows));
        foreach (var (from, to) in pairs)
        {
            var gap = rotation.Congruence(from);
            gap.AddScaled(-1, to);
            loss += Vectors.Dot(gap.Values, gap.Values);
            Gemm.MultiplyAdd(gap.View, to.View, products.Values);
        }

        var gradient = products.Transposed();
        Vectors.Combine(2, products.Values, -2, gradient.Values, gradient.Values);
        return new Point(rotation, loss, gradient);
    }

    private sealed record Point(Matrix Rotation, double Loss, Matrix Gradient);
}

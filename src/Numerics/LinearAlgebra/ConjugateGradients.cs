using BciPipeline.Numerics.Kernels;

namespace BciPipeline.Numerics.LinearAlgebra;

/// <summary>Solves X A = B for a positive definite A that is known only by its product (Hestenes and Stiefel 1952).</summary>
public static class ConjugateGradients
{
    private const double Tolerance = 1e-8;

    /// <summary>Each row iterates alone until its residual has shrunk by 1e-8, for at most 1,000 products.</summary>
    /// <param name="times">Gives V A.</param>
    public static Matrix Solve(Func<Matrix, Matrix> times, Matrix b, CancellationToken cancellation = default)
    {
        var (solution, residual, direction) = (new Matrix(b.Rows, b.Columns), b.Clone(), b.Clone());
        double[] initial = [.. Enumerable.Range(0, b.Rows).Select(i => Vectors.Dot(b.Row(i), b.Row(i)))], squares = [.. initial];
        var open = Enumerable.Range(0, b.Rows).Where(i => squares[i] > Tolerance * Tolerance * initial[i]);
        for (var iteration = 0; iteration < 1000 && open.ToList() is [_, ..] rows; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            var image = times(direction);
            foreach (var i in rows)
            {
                var (length, previous) = (squares[i] / Vectors.Dot(direction.Row(i), image.Row(i)), squares[i]);
                Vectors.AddScaled(length, direction.Row(i), solution.Row(i));
                Vectors.AddScaled(-length, image.Row(i), residual.Row(i));
                squares[i] = Vectors.Dot(residual.Row(i), residual.Row(i));
                Vectors.Combine(1, residual.Row(i), squares[i] / previous, direction.Row(i), direction.Row(i));
            }
        }

        return solution;
    }
}

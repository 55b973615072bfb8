using System.Runtime.CompilerServices;
using BciPipeline.Numerics.Kernels;

namespace BciPipeline.Numerics.LinearAlgebra;

/// <summary>
/// Gaussian elimination with partial pivoting, in panels, so that a large system spends its time in matrix products.
/// </summary>
public static class Elimination
{
    private const int Panel = 64;

    /// <summary>The X with A X = B, for any square A.</summary>
    /// <exception cref="ArithmeticException">The matrix is singular.</exception>
    public static Matrix Solve(Matrix a, Matrix b)
    {
        var (n, both) = (a.Rows, Matrix.Uninitialised(a.Rows, a.Columns + b.Columns));
        ArgumentOutOfRangeException.ThrowIfNotEqual(a.Columns, n);
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Rows, n);
        for (var i = 0; i < n; i++)
        {
            a.Row(i).CopyTo(both.Row(i));
            b.Row(i).CopyTo(both.Row(i)[n..]);
        }

        for (var first = 0; first < n; first += Panel)
        {
            var end = Math.Min(n, first + Panel);
            Factor(both, first, end);
            Eliminate(both, first..end, end..n, end);
        }

        for (var end = n; end > 0; end -= Panel)
        {
            var first = Math.Max(0, end - Panel);
            for (var i = end - 1; i >= first; i--)
            {
                for (var j = i + 1; j < end; j++)
                {
                    Vectors.AddScaled(-both[i, j], both.Row(j)[n..], both.Row(i)[n..]);
                }

                Vectors.Scale(1 / both[i, i], both.Row(i)[n..]);
            }

            Eliminate(both, first..end, 0..first, n);
        }

        return both.Block(0, n, n, b.Columns);
    }

    /// <summary>Leaves the multipliers in the panel's columns, and the panel's rows complete.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Factor(Matrix m, int first, int end)
    {
        for (var j = first; j < end; j++)
        {
            var best = j;
            for (var i = j + 1; i < m.Rows; i++)
            {
                best = Math.Abs(m[i, j]) > Math.Abs(m[best, j]) ? i : best;
            }

            if (!(Math.Abs(m[best, j]) > 0))
            {
                throw new ArithmeticException("The matrix is singular.");
            }

            for (var column = first; best != j && column < m.Columns; column++)
            {
                (m[j, column], m[best, column]) = (m[best, column], m[j, column]);
            }

            for (var i = j + 1; i < m.Rows; i++)
            {
                Vectors.AddScaled(-(m[i, j] /= m[j, j]), m.Row(j)[(j + 1)..end], m.Row(i)[(j + 1)..end]);
            }

            for (var i = first; i < j; i++)
            {
                Vectors.AddScaled(-m[j, i], m.Row(i)[end..], m.Row(j)[end..]);
            }
        }
    }

    /// <summary>Subtracts the multiples of the panel's rows from other rows, from <paramref name="column"/> on.</summary>
    private static void Eliminate(Matrix m, Range panel, Range others, int column)
    {
        var ((first, depth), (top, rows)) = (panel.GetOffsetAndLength(m.Rows), others.GetOffsetAndLength(m.Rows));
        if (rows > 0)
        {
            var multipliers = m.Block(top, first, rows, depth);
            Vectors.Scale(-1, multipliers.Values);
            var source =
                new MatrixView<double>(m.Values.AsSpan((first * m.Columns) + column), depth, m.Columns - column, m.Columns);
            Gemm.MultiplyAdd(multipliers.View, source, m.Values.AsSpan((top * m.Columns) + column), m.Columns);
        }
    }
}

using System.Runtime.CompilerServices;
using BciPipeline.Numerics.Kernels;

namespace BciPipeline.Numerics.LinearAlgebra;

/// <summary>A = L Lᵀ for a symmetric positive definite A, of which only the lower triangle is read.</summary>
public sealed class Cholesky
{
    private Cholesky(Matrix lower) => Lower = lower;

    public Matrix Lower { get; }

    /// <exception cref="ArithmeticException">The matrix is not positive definite.</exception>
    public static Cholesky Of(Matrix a) => TryOf(a) ?? throw new ArithmeticException("The matrix is not positive definite.");

    /// <summary>Null if a pivot is not above <paramref name="tolerance"/> times its diagonal element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Cholesky? TryOf(Matrix a, double tolerance = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(a.Columns, a.Rows);
        var lower = new Matrix(a.Rows, a.Rows);
        for (var j = 0; j < a.Rows; j++)
        {
            var row = lower.Row(j)[..j];
            var pivot = a[j, j] - Vectors.Dot(row, row);
            if (!(pivot > tolerance * a[j, j]))
            {
                return null;
            }

            lower[j, j] = Math.Sqrt(pivot);
            var inverse = 1 / lower[j, j];
            for (var i = j + 1; i < a.Rows; i++)
            {
                lower[i, j] = (a[i, j] - Vectors.Dot(row, lower.Row(i))) * inverse;
            }
        }

        return new Cholesky(lower);
    }

    /// <summary>The x with A x = b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Solve(ReadOnlySpan<double> b)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Length, Lower.Rows);
        var x = b.ToArray();
        for (var i = 0; i < x.Length; i++)
        {
            x[i] = (x[i] - Vectors.Dot(Lower.Row(i)[..i], x)) / Lower[i, i];
        }

        for (var i = x.Length - 1; i >= 0; i--)
        {
            x[i] /= Lower[i, i];
            Vectors.AddScaled(-x[i], Lower.Row(i)[..i], x);
        }

        return x;
    }

    /// <summary>The X with A X = B.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix Solve(Matrix b)
    {
        var x = SolveLower(b);
        for (var i = x.Rows - 1; i >= 0; i--)
        {
            Vectors.Scale(1 / Lower[i, i], x.Row(i));
            for (var j = 0; j < i; j++)
            {
                Vectors.AddScaled(-Lower[i, j], x.Row(i), x.Row(j));
            }
        }

        return x;
    }

    /// <summary>L⁻¹ B.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix SolveLower(Matrix b)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Rows, Lower.Rows);
        var x = b.Clone();
        for (var i = 0; i < x.Rows; i++)
        {
            for (var j = 0; j < i; j++)
            {
                Vectors.AddScaled(-Lower[i, j], x.Row(j), x.Row(i));
            }

            Vectors.Scale(1 / Lower[i, i], x.Row(i));
        }

        return x;
    }
}

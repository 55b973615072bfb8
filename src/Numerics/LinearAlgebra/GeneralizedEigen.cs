using System.Numerics;
using BciPipeline.Numerics.Kernels;

namespace BciPipeline.Numerics.LinearAlgebra;

/// <summary>
/// The problem A w = λ B w, where B is the sum of the rows of <paramref name="Terms"/> and A is row <paramref name="Index"/>.
/// Each row is a positive semidefinite <see cref="PackedSymmetric"/> matrix.
/// </summary>
public readonly record struct Pencil(Matrix Terms, int Index)
{
    public ReadOnlySpan<double> A => Terms.Row(Index);

    public double[] B() => Terms.TransposeTimes([.. Enumerable.Repeat(1.0, Terms.Rows)]);
}

/// <summary>The two ends of the spectrum of symmetric pencils. Where B is singular, the vectors lie in its range.</summary>
public static class GeneralizedEigen
{
    /// <summary>
    /// For each pencil, the vectors of the <paramref name="perEnd"/> smallest and as many largest eigenvalues, or all vectors if
    /// there are no more: unit rows, by ascending eigenvalue. The pencils, all of one size, are solved side by side, but none
    /// affects another's result.
    /// </summary>
    public static Matrix[] Extremes(ReadOnlySpan<Pencil> pencils, int perEnd)
    {
        var results = new Matrix[pencils.Length];
        for (var first = 0; first < pencils.Length; first += Vector<double>.Count)
        {
            var batch = pencils.Slice(first, Math.Min(Vector<double>.Count, pencils.Length - first));
            var size = PackedSymmetric.Size(batch[0].A.Length);
            var solved = size > 2 * perEnd ? PencilBatch.Solve(batch, size, perEnd) : new Matrix?[batch.Length];
            for (var i = 0; i < batch.Length; i++)
            {
                results[first + i] = solved[i] ?? FromWholeSpectrum(batch[i], perEnd);
                Normalise(results[first + i]);
            }
        }

        return results;
    }

    /// <summary>The slower way that always works: whiten B within its range, then decompose A in full.</summary>
    private static Matrix FromWholeSpectrum(Pencil pencil, int perEnd)
    {
        var whitener = SymmetricEigen.Of(PackedSymmetric.Unpack(pencil.B())).RangePower(-0.5);
        var vectors = SymmetricEigen.Of(whitener.Congruence(PackedSymmetric.Unpack(pencil.A))).Vectors;
        int[] ends = [.. Enumerable.Range(0, vectors.Rows).Where(i => i < perEnd || i >= vectors.Rows - perEnd)];
        return vectors.SelectRows(ends) * whitener;
    }

    private static void Normalise(Matrix vectors)
    {
        for (var i = 0; i < vectors.Rows; i++)
        {
            Vectors.Scale(1 / Vectors.Norm(vectors.Row(i)), vectors.Row(i));
        }
    }
}

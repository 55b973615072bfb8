using System.Runtime.CompilerServices;

namespace BciPipeline.Numerics.LinearAlgebra;

/// <summary>A symmetric matrix stored as its upper triangle, row after row: the order of NumPy's <c>triu_indices</c>.</summary>
public static class PackedSymmetric
{
    public static int Length(int size) => size * (size + 1) / 2;

    /// <summary>The size of the matrix whose triangle has this <paramref name="length"/>.</summary>
    public static int Size(int length)
    {
        var size = (int)Math.Sqrt(2.0 * length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(length, Length(size));
        return size;
    }

    public static double[] Pack(Matrix matrix)
    {
        var packed = new double[Length(matrix.Rows)];
        Pack(matrix, packed);
        return packed;
    }

    public static void Pack(Matrix matrix, Span<double> destination)
    {
        for (var i = 0; i < matrix.Rows; i++)
        {
            matrix.Row(i)[i..].CopyTo(destination);
            destination = destination[(matrix.Rows - i)..];
        }
    }

    public static Matrix Unpack(ReadOnlySpan<double> packed) =>
        Unpack(packed, Matrix.Uninitialised(Size(packed.Length), Size(packed.Length)));

    /// <summary>Fills <paramref name="destination"/>, and returns it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Matrix Unpack(ReadOnlySpan<double> packed, Matrix destination)
    {
        var (size, values) = (destination.Rows, destination.Values);
        for (int i = 0, next = 0; i < size; i++)
        {
            for (var j = i; j < size; j++)
            {
                values[(i * size) + j] = values[(j * size) + i] = packed[next++];
            }
        }

        return destination;
    }

    public static double Trace(ReadOnlySpan<double> packed)
    {
        var trace = 0.0;
        for (int index = 0, remaining = Size(packed.Length); remaining > 0; index += remaining--)
        {
            trace += packed[index];
        }

        return trace;
    }

    /// <summary>A ← (1 − amount)·A + amount·tr(A)/n·I.</summary>
    public static void Shrink(Span<double> packed, double amount)
    {
        var size = Size(packed.Length);
        var added = amount * Trace(packed) / size;
        Kernels.Vectors.Scale(1 - amount, packed);
        for (int index = 0, remaining = size; remaining > 0; index += remaining--)
        {
            packed[index] += added;
        }
    }
}

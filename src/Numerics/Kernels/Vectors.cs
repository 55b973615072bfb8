using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BciPipeline.Numerics.Kernels;

/// <summary>Operations on short vectors of doubles, light enough to be inlined into a factorisation's inner loop.</summary>
public static class Vectors
{
    /// <summary>Σ x·y over the length of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        y = y[..x.Length];
        var (sums, more, i) = (Vector<double>.Zero, Vector<double>.Zero, 0);
        for (; i <= x.Length - (2 * Vector<double>.Count); i += 2 * Vector<double>.Count)
        {
            sums = Vector.MultiplyAddEstimate(Load(x, i), Load(y, i), sums);
            more = Vector.MultiplyAddEstimate(Load(x, i + Vector<double>.Count), Load(y, i + Vector<double>.Count), more);
        }

        for (; i <= x.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            sums = Vector.MultiplyAddEstimate(Load(x, i), Load(y, i), sums);
        }

        var sum = Vector.Sum(sums + more);
        for (; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    /// <summary>destination += factor·x over the length of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(double factor, ReadOnlySpan<double> x, Span<double> destination)
    {
        destination = destination[..x.Length];
        var (spread, i) = (new Vector<double>(factor), 0);
        for (; i <= x.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector.MultiplyAddEstimate(spread, Load(x, i), Load(destination, i))
                .StoreUnsafe(ref MemoryMarshal.GetReference(destination), (nuint)i);
        }

        for (; i < x.Length; i++)
        {
            destination[i] = double.MultiplyAddEstimate(factor, x[i], destination[i]);
        }
    }

    /// <summary>destination = a·x + b·y over the length of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(double a, ReadOnlySpan<double> x, double b, ReadOnlySpan<double> y, Span<double> destination)
    {
        y = y[..x.Length];
        destination = destination[..x.Length];
        var i = 0;
        for (; i <= x.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            ((Load(x, i) * a) + (Load(y, i) * b)).StoreUnsafe(ref MemoryMarshal.GetReference(destination), (nuint)i);
        }

        for (; i < x.Length; i++)
        {
            destination[i] = (a * x[i]) + (b * y[i]);
        }
    }

    /// <summary>x ← factor·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    public static void Scale(double factor, Span<double> x)
    {
        var i = 0;
        for (; i <= x.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            (Load(x, i) * factor).StoreUnsafe(ref MemoryMarshal.GetReference(x), (nuint)i);
        }

        for (; i < x.Length; i++)
        {
            x[i] *= factor;
        }
    }

    /// <summary>Subtracts the mean from x, and returns it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Centre(Span<double> x)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(x);
        var rest = x[(vectors.Length * Vector<double>.Count)..];
        var sums = Vector<double>.Zero;
        foreach (var vector in vectors)
        {
            sums += vector;
        }

        var sum = Vector.Sum(sums);
        foreach (var value in rest)
        {
            sum += value;
        }

        var mean = sum / x.Length;
        foreach (ref var vector in vectors)
        {
            vector -= new Vector<double>(mean);
        }

        foreach (ref var value in rest)
        {
            value -= mean;
        }

        return mean;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Widen(ReadOnlySpan<float> x, Span<double> destination)
    {
        var i = 0;
        for (; i <= x.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            Vector.Widen(new Vector<float>(x[i..]), out var low, out var high);
            low.CopyTo(destination[i..]);
            high.CopyTo(destination[(i + Vector<double>.Count)..]);
        }

        for (; i < x.Length; i++)
        {
            destination[i] = x[i];
        }
    }

    public static double Norm(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Load(ReadOnlySpan<double> x, int index) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetReference(x), (nuint)index);
}

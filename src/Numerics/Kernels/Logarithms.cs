using System.Numerics;
using System.Runtime.CompilerServices;

namespace BciPipeline.Numerics.Kernels;

public static class Logarithms
{
    /// <summary>log10 of each value, to single precision. Unlike <c>TensorPrimitives.Log10</c> it is vectorised.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Log10(ReadOnlySpan<float> x, Span<double> destination)
    {
        var (lanes, i) = (Vector<float>.Count, 0);
        for (; i <= x.Length - lanes; i += lanes)
        {
            Log10(new Vector<float>(x[i..]), destination[i..]);
        }

        // The remainder takes the same route, so that a value's logarithm does not depend on its position.
        Span<float> rest = stackalloc float[lanes];
        Span<double> logarithms = stackalloc double[lanes];
        rest.Fill(1);
        x[i..].CopyTo(rest);
        Log10(new Vector<float>(rest), logarithms);
        logarithms[..(x.Length - i)].CopyTo(destination[i..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Log10(Vector<float> x, Span<double> destination)
    {
        const double log10OfE = 0.4342944819032518;
        Vector.Widen(Vector.Log(x), out var low, out var high);
        (low * log10OfE).CopyTo(destination);
        (high * log10OfE).CopyTo(destination[Vector<double>.Count..]);
    }
}

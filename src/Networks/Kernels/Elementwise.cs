using System.Numerics;
using System.Runtime.CompilerServices;

namespace BciPipeline.Networks.Kernels;

/// <summary>
/// A step applied to one vector after another. It may keep sums, which must ignore lanes where both inputs are zero.
/// </summary>
internal interface IVectorStep
{
    Vector<float> Apply(Vector<float> x, Vector<float> y);
}

/// <summary>The loop around every elementwise step.</summary>
internal static unsafe class Elementwise
{
    /// <summary>
    /// destination = step(x, y) over the length of x; destination may be x or y. Returns the step with its sums.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static TStep Map<TStep>(in TStep first, ReadOnlySpan<float> x, ReadOnlySpan<float> y, Span<float> destination)
        where TStep : struct, IVectorStep
    {
        var step = first;
        fixed (float* left = x, right = y[..x.Length], result = destination[..x.Length])
        {
            nint i = 0, last = x.Length - Vector<float>.Count;
            for (; i <= last; i += Vector<float>.Count)
            {
                step.Apply(Vector.Load(left + i), Vector.Load(right + i)).Store(result + i);
            }

            if (i < x.Length)
            {
                Vector<float> u = default, v = default;
                for (nint j = 0; i + j < x.Length; j++)
                {
                    ((float*)&u)[j] = left[i + j];
                    ((float*)&v)[j] = right[i + j];
                }

                u = step.Apply(u, v);
                for (nint j = 0; i + j < x.Length; j++)
                {
                    result[i + j] = ((float*)&u)[j];
                }
            }
        }

        return step;
    }

    /// <summary>Σx and Σx², summed about the first value so that an offset costs no precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Sum, double Squares) Moments(ReadOnlySpan<float> x)
    {
        Vector<float> origin = new(x[0]), sums = default, squares = default, moreSums = default, moreSquares = default;
        var i = 0;
        fixed (float* values = x)
        {
            for (; i <= x.Length - (2 * Vector<float>.Count); i += 2 * Vector<float>.Count)
            {
                Vector<float> u = Vector.Load(values + i) - origin, v = Vector.Load(values + i + Vector<float>.Count) - origin;
                sums += u;
                moreSums += v;
                squares = Vector.MultiplyAddEstimate(u, u, squares);
                moreSquares = Vector.MultiplyAddEstimate(v, v, moreSquares);
            }
        }

        double first = x[0], sum = Vector.Sum(sums + moreSums), square = Vector.Sum(squares + moreSquares);
        for (; i < x.Length; i++)
        {
            sum += x[i] - first;
            square += (x[i] - first) * (x[i] - first);
        }

        return (sum + (x.Length * first), square + (first * ((2 * sum) + (x.Length * first))));
    }

    /// <summary>sums += x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Accumulate(ReadOnlySpan<float> x, Span<double> sums)
    {
        var i = 0;
        fixed (double* total = sums[..x.Length])
        {
            for (; i <= x.Length - Vector<float>.Count; i += Vector<float>.Count)
            {
                Vector.Widen(new Vector<float>(x[i..]), out var low, out var high);
                (Vector.Load(total + i) + low).Store(total + i);
                (Vector.Load(total + i + Vector<double>.Count) + high).Store(total + i + Vector<double>.Count);
            }
        }

        for (; i < x.Length; i++)
        {
            sums[i] += x[i];
        }
    }
}

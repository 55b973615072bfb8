using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using BciPipeline.Numerics.Kernels;

namespace BciPipeline.Numerics.LinearAlgebra;

/// <summary>
/// The symmetric eigenproblem by Householder reduction and the implicit QL iteration (Golub and Van Loan 2013, 8.3).
/// Rows are aligned and padded with zeros to whole pairs of vectors, so that no loop has a remainder.
/// </summary>
internal static unsafe class TridiagonalQl
{
    private const double Epsilon = 1.1102230246251565e-16;

    private static int Lanes => Vector<double>.Count;

    /// <summary>
    /// Fills <paramref name="values"/> in ascending order and, unless it is empty, the rows of <paramref name="vectors"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Decompose(ReadOnlySpan<double> matrix, Span<double> values, Span<double> vectors)
    {
        var (n, stride) = (values.Length, Padded(values.Length));
        var length = ((2 * n) + 4) * stride;
        var rented = ArrayPool<double>.Shared.Rent(length + 8);
        fixed (double* start = rented)
        {
            var a = (double*)(((nint)start + 63) & ~63);
            new Span<double>(a, length).Clear();
            double* q = a + (n * stride), diagonal = q + (n * stride), beside = diagonal + stride;
            double* factors = beside + stride, work = factors + stride;
            var scale = LoadScaled(matrix, n, a, stride);
            Reduce(a, n, stride, diagonal, beside, factors, work);
            if (!vectors.IsEmpty)
            {
                Accumulate(a, n, stride, factors, q, work);
            }

            Iterate(diagonal, beside, n, q, vectors.IsEmpty ? 0 : stride);
            for (var rank = 0; rank < n; rank++)
            {
                var least = 0;
                for (var i = 1; i < n; i++)
                {
                    least = diagonal[i] < diagonal[least] ? i : least;
                }

                (values[rank], diagonal[least]) = (diagonal[least] * scale, double.PositiveInfinity);
                if (!vectors.IsEmpty)
                {
                    new Span<double>(q + (least * stride), n).CopyTo(vectors[(rank * n)..]);
                }
            }
        }

        ArrayPool<double>.Shared.Return(rented);
    }

    private static int Padded(int count) => (count + (2 * Lanes) - 1) & -(2 * Lanes);

    /// <summary>Copies the matrix divided by a power of two, so that no square overflows, and returns that power.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double LoadScaled(ReadOnlySpan<double> matrix, int n, double* a, int stride)
    {
        var total = 0.0;
        for (var i = 0; i < n; i++)
        {
            foreach (var value in matrix.Slice(i * n, i + 1))
            {
                total += Math.Abs(value);
            }
        }

        if (!double.IsFinite(total))
        {
            throw new ArithmeticException("The matrix holds a value that is not finite.");
        }

        var inverse = double.IsNormal(total) ? Math.ScaleB(1, -Math.ILogB(total)) : 1;
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                a[(i * stride) + j] = a[(j * stride) + i] = matrix[(i * n) + j] * inverse;
            }
        }

        return 1 / inverse;
    }

    /// <summary>From the last row up, replaces row k by the v of the reflection I − factor·v vᵀ that clears it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Reduce(double* a, int n, int stride, double* diagonal, double* beside, double* factors, double* w)
    {
        for (var k = n - 1; k >= 0; k--)
        {
            var v = a + (k * stride);
            diagonal[k] = v[k];
            new Span<double>(v + k, stride - k).Clear();
            var squares = Vectors.Dot(new(v, k), new(v, k));
            if (squares < 1e-200)
            {
                continue;
            }

            beside[k - 1] = -Math.CopySign(Math.Sqrt(squares), v[k - 1]);
            factors[k] = 1 / (squares - (v[k - 1] * beside[k - 1]));
            v[k - 1] -= beside[k - 1];
            Combine(a, k, stride, v, factors[k], w);
            Vectors.AddScaled(-0.5 * factors[k] * Vectors.Dot(new(v, k), new(w, k)), new(v, k), new(w, k));
            for (var j = 0; j < k; j += 2 * Lanes)
            {
                Vector<double> v0 = -Vector.Load(v + j), v1 = -Vector.Load(v + j + Lanes);
                Vector<double> w0 = -Vector.Load(w + j), w1 = -Vector.Load(w + j + Lanes);
                var row = (Vector<double>*)(a + j);
                for (nint i = 0; i < k; i++, row = (Vector<double>*)((double*)row + stride))
                {
                    Vector<double> vi = new(v[i]), wi = new(w[i]);
                    row[0] = Vector.MultiplyAddEstimate(vi, w0, Vector.MultiplyAddEstimate(wi, v0, row[0]));
                    row[1] = Vector.MultiplyAddEstimate(vi, w1, Vector.MultiplyAddEstimate(wi, v1, row[1]));
                }
            }
        }
    }

    /// <summary>Multiplies the reflections together, smallest first, and leaves the transpose of the product in q.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Accumulate(double* a, int n, int stride, double* factors, double* q, double* w)
    {
        for (var k = 0; k < n; k++)
        {
            var v = a + (k * stride);
            q[(k * stride) + k] = 1;
            Combine(q, k, stride, v, -factors[k], w);
            for (var j = 0; j < k; j += 2 * Lanes)
            {
                Vector<double> w0 = Vector.Load(w + j), w1 = Vector.Load(w + j + Lanes);
                var row = (Vector<double>*)(q + j);
                for (nint i = 0; i < k; i++, row = (Vector<double>*)((double*)row + stride))
                {
                    var vi = new Vector<double>(v[i]);
                    row[0] = Vector.MultiplyAddEstimate(vi, w0, row[0]);
                    row[1] = Vector.MultiplyAddEstimate(vi, w1, row[1]);
                }
            }
        }

        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j < i; j++)
            {
                (q[(i * stride) + j], q[(j * stride) + i]) = (q[(j * stride) + i], q[(i * stride) + j]);
            }
        }
    }

    /// <summary>w = factor·vᵀ A over the leading k × k block. With k odd it reads row k too, where v is zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Combine(double* a, int k, nint stride, double* v, double factor, double* w)
    {
        for (var j = 0; j < k; j += 2 * Lanes)
        {
            Vector<double> even0 = default, even1 = default, odd0 = default, odd1 = default;
            var row = a + j;
            for (nint i = 0; i < k; i += 2, row += 2 * stride)
            {
                Vector<double> even = new(v[i]), odd = new(v[i + 1]);
                even0 = Vector.MultiplyAddEstimate(even, Vector.Load(row), even0);
                even1 = Vector.MultiplyAddEstimate(even, Vector.Load(row + Lanes), even1);
                odd0 = Vector.MultiplyAddEstimate(odd, Vector.Load(row + stride), odd0);
                odd1 = Vector.MultiplyAddEstimate(odd, Vector.Load(row + stride + Lanes), odd1);
            }

            ((even0 + odd0) * factor).Store(w + j);
            ((even1 + odd1) * factor).Store(w + j + Lanes);
        }

        new Span<double>(w + k, Padded(k) - k).Clear();
    }

    private static void Iterate(double* d, double* e, int n, double* q, nint stride)
    {
        if (Vector512.IsHardwareAccelerated && stride % Vector512<double>.Count == 0)
        {
            Iterate<Lanes512<double>>(d, e, n, q, stride);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            Iterate<Lanes256<double>>(d, e, n, q, stride);
        }
        else
        {
            Iterate<Lanes128<double>>(d, e, n, q, stride);
        }
    }

    /// <summary>QL sweeps with Wilkinson's shift, each rotation also applied to two rows of q.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Iterate<TLanes>(double* d, double* e, int n, double* q, nint stride)
        where TLanes : unmanaged, ILanes<TLanes, double>
    {
        var negligible = 0.0;
        for (var i = 0; i < n; i++)
        {
            negligible = Math.Max(negligible, Epsilon * (Math.Abs(d[i]) + Math.Abs(e[i])));
        }

        for (int first = 0, sweeps = 0; first < n;)
        {
            var last = first;
            while (last < n - 1 && Math.Abs(e[last]) > negligible)
            {
                last++;
            }

            if (last == first)
            {
                first++;
                continue;
            }

            if (++sweeps > 60 * n)
            {
                throw new ArithmeticException("The eigenvalues did not converge.");
            }

            var half = (d[first + 1] - d[first]) / (2 * e[first]);
            var g = d[last] - d[first] + (e[first] / (half + Math.CopySign(Math.Sqrt((half * half) + 1), half)));
            double sine = 1, cosine = 1, moved = 0;
            for (nint i = last - 1; i >= first; i--)
            {
                double f = sine * e[i], b = cosine * e[i];
                var square = double.MultiplyAddEstimate(g, g, f * f);
                var radius = e[i + 1] = Math.Sqrt(square);
                if (square < 1e-280)
                {
                    (f, g, square, radius) = (0, 1, 1, 1);
                }

                // Each step waits for the last, so the division runs beside the root and not after it.
                double inverse = 1 / square, lower = d[i + 1] - moved;
                var r = double.MultiplyAddEstimate(d[i] - lower, f, 2 * b * g) * inverse;
                (sine, cosine, moved) = (f * inverse * radius, g * inverse * radius, f * r);
                d[i + 1] = lower + moved;
                g = double.MultiplyAddEstimate(g, r, -b);
                Rotate<TLanes>(q + (i * stride), q + ((i + 1) * stride), cosine, sine);
            }

            d[first] -= moved;
            e[first] = g;
            e[last] = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rotate<TLanes>(double* upper, double* lower, double cosine, double sine)
        where TLanes : unmanaged, ILanes<TLanes, double>
    {
        TLanes c = TLanes.Broadcast(cosine), s = TLanes.Broadcast(sine), minus = TLanes.Broadcast(-sine);
        for (var end = lower; upper < end; upper += TLanes.Count, lower += TLanes.Count)
        {
            TLanes x = TLanes.Load(upper), y = TLanes.Load(lower), above = minus * y, below = c * y;
            above.AddProduct(c, x);
            below.AddProduct(s, x);
            above.Store(upper);
            below.Store(lower);
        }
    }
}

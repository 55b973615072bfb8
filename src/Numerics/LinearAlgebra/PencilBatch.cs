using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using static BciPipeline.Numerics.LinearAlgebra.Lanewise;
using Lanes = System.Numerics.Vector<double>;

namespace BciPipeline.Numerics.LinearAlgebra;

/// <summary>
/// Extreme eigenvectors of one pencil per vector lane: B = L Lᵀ, then L⁻¹ A L⁻ᵀ is made tridiagonal, solved and transformed back
/// (Golub and Van Loan 2013, 8.7.2). With no branch on the data, scalar formulas fill the vector unit at any matrix size.
/// </summary>
internal static unsafe class PencilBatch
{
    /// <summary>A pivot under this fraction of B's mean eigenvalue hints that B is singular.</summary>
    private const double SmallPivot = 1e-8;

    /// <summary>
    /// The vectors of each pencil as rows, unscaled; null where B is nearly singular or a vector did not converge.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Matrix?[] Solve(ReadOnlySpan<Pencil> pencils, int n, int perEnd)
    {
        // An odd stride keeps the elements of a column in different cache sets.
        var (stride, count) = (n | 1, 2 * perEnd);
        var results = new Matrix?[pencils.Length];
        var rented = ArrayPool<double>.Shared.Rent((((2 * n) + count + 6) * stride * Lanes.Count) + 8);
        fixed (double* start = rented)
        {
            var a = (Lanes*)(((nint)start + 63) & ~63);
            Lanes* lower = a + (n * stride), vectors = lower + (n * stride), diagonal = vectors + (count * stride);
            Lanes* beside = diagonal + stride, factors = beside + stride, work = factors + stride;
            Load(pencils, n, a, lower, stride);
            var good = Factor(lower, n, stride);
            if (good != Vector<long>.Zero)
            {
                Whiten(a, lower, n, stride);
                Tridiagonalise(a, n, stride, diagonal, beside, factors, work);
                good &= TridiagonalExtremes.Solve(diagonal, beside, n, perEnd, vectors, stride, work);
                for (var k = 0; k < count; k++)
                {
                    TransformBack(a, lower, factors, n, stride, vectors + (k * stride));
                }
            }

            for (var lane = 0; lane < pencils.Length; lane++)
            {
                results[lane] = good[lane] == 0 ? null : Extract((double*)vectors + lane, count, n, stride);
            }
        }

        ArrayPool<double>.Shared.Return(rented);
        return results;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Load(ReadOnlySpan<Pencil> pencils, int n, Lanes* a, Lanes* b, nint stride)
    {
        // Columns are loaded lane after lane while they are still in the first-level cache.
        for (int j = 0, first = 0; j < n; first += n - j, j++)
        {
            for (var lane = 0; lane < Lanes.Count; lane++)
            {
                var (terms, index) = pencils[Math.Min(lane, pencils.Length - 1)];
                nint offset = (j * (stride + 1) * Lanes.Count) + lane, length = terms.Columns, end = terms.Values.Length;
                fixed (double* values = terms.Values)
                {
                    for (nint i = first; i < first + n - j; i++, offset += stride * Lanes.Count)
                    {
                        var sum = values[i];
                        for (var k = i + length; k < end; k += length)
                        {
                            sum += values[k];
                        }

                        ((double*)a)[offset] = values[(index * length) + i];
                        ((double*)b)[offset] = sum;
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Matrix Extract(double* lane, int count, int n, int stride)
    {
        var vectors = new Matrix(count, n);
        for (var k = 0; k < count; k++)
        {
            for (var i = 0; i < n; i++)
            {
                vectors[k, i] = lane[((k * stride) + i) * Lanes.Count];
            }
        }

        return vectors;
    }

    /// <summary>Replaces B by L, with the reciprocals of its diagonal. Returns the lanes whose pivots were all sound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector<long> Factor(Lanes* lower, int n, int stride)
    {
        var (least, good) = (Lanes.Zero, Vector<long>.AllBitsSet);
        for (var i = 0; i < n; i++)
        {
            least += lower[(i * stride) + i] * (SmallPivot / n);
        }

        for (var j = 0; j < n; j++)
        {
            var row = lower + (j * stride);
            var pivot = row[j] - Dot(row, row, j);
            good &= Vector.GreaterThan(pivot, least);
            row[j] = Lanes.One / Vector.SquareRoot(pivot);
            Substitute(row, j, row + stride, stride, n - j - 1, row + stride + j, stride);
        }

        return good;
    }

    /// <summary>A ← L⁻¹ A L⁻ᵀ. Only the lower triangle of A L⁻ᵀ is needed, since the result is symmetric.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Whiten(Lanes* a, Lanes* lower, int n, int stride)
    {
        for (var j = 0; j < n; j++)
        {
            Substitute(lower + (j * stride), j, a + (j * stride), stride, n - j, a + (j * stride) + j, stride);
        }

        for (var i = 0; i < n; i++)
        {
            var row = a + (i * stride);
            Substitute(lower + (i * stride), i, a, stride, i, row, 1);
            Substitute(lower + (i * stride), i, row, stride, 1, row + i, 1);
            for (var j = 0; j < i; j++)
            {
                a[(j * stride) + i] = row[j];
            }
        }
    }

    /// <summary>One step of forward substitution for many right-hand sides: x_r ← (x_r − l[..k]·rows_r[..k])·l[k].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Substitute(Lanes* l, nint k, Lanes* rows, nint stride, int count, Lanes* x, nint step)
    {
        for (; count >= 6; count -= 6, rows += 6 * stride, x += 6 * step)
        {
            Lanes s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default;
            for (Lanes* p = l, near = rows, far = rows + (3 * stride); p < l + k; p++, near++, far++)
            {
                var factor = *p;
                s0 = Vector.MultiplyAddEstimate(factor, near[0], s0);
                s1 = Vector.MultiplyAddEstimate(factor, near[stride], s1);
                s2 = Vector.MultiplyAddEstimate(factor, near[2 * stride], s2);
                s3 = Vector.MultiplyAddEstimate(factor, far[0], s3);
                s4 = Vector.MultiplyAddEstimate(factor, far[stride], s4);
                s5 = Vector.MultiplyAddEstimate(factor, far[2 * stride], s5);
            }

            x[0] = (x[0] - s0) * l[k];
            x[step] = (x[step] - s1) * l[k];
            x[2 * step] = (x[2 * step] - s2) * l[k];
            x[3 * step] = (x[3 * step] - s3) * l[k];
            x[4 * step] = (x[4 * step] - s4) * l[k];
            x[5 * step] = (x[5 * step] - s5) * l[k];
        }

        for (; count > 0; count--, rows += stride, x += step)
        {
            *x = (*x - Dot(l, rows, k)) * l[k];
        }
    }

    /// <summary>From the last row up, replaces row k by the v of the reflection I − factor·v vᵀ that clears it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tridiagonalise(Lanes* a, int n, int stride, Lanes* diagonal, Lanes* beside, Lanes* factors, Lanes* work)
    {
        // Each reflection's update, A ← A + u wᵀ + w uᵀ, is put off so that it shares a pass with the next one's product.
        Lanes* w = work, product = work + stride, u = work + (2 * stride);
        new Span<Lanes>(work, 3 * stride).Clear();
        for (var k = n - 1; k > 0; k--)
        {
            var v = a + (k * stride);
            AddScaled(u[k], w, v, k + 1);
            AddScaled(w[k], u, v, k + 1);
            var squares = Dot(v, v, k);
            diagonal[k] = v[k];
            beside[k - 1] = -Vector.CopySign(Vector.SquareRoot(squares), v[k - 1]);
            factors[k] = Vector.ConditionalSelect(
                Vector.GreaterThan(squares, Lanes.Zero), Lanes.One / (squares - (v[k - 1] * beside[k - 1])), Lanes.Zero);
            v[k - 1] -= beside[k - 1];
            UpdateAndMultiply(a, k, stride, u, w, v, product);
            var along = Dot(v, product, k) * factors[k] * 0.5;
            for (var i = 0; i < k; i++)
            {
                w[i] = ((along * v[i]) - product[i]) * factors[k];
            }

            u = v;
        }

        diagonal[0] = a[0] + (u[0] * w[0] * 2);
        beside[n - 1] = Lanes.Zero;
    }

    /// <summary>A ← A + u wᵀ + w uᵀ, then product = A v, over the lower triangle of the leading k × k block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void UpdateAndMultiply(Lanes* a, nint k, nint stride, Lanes* u, Lanes* w, Lanes* v, Lanes* product)
    {
        if (k % 2 == 1)
        {
            a[0] += u[0] * w[0] * 2;
            product[0] = a[0] * v[0];
        }

        for (var i = k % 2; i < k; i += 2)
        {
            Lanes* upper = a + (i * stride), under = upper + stride;
            Lanes u0 = u[i], w0 = w[i], v0 = v[i], u1 = u[i + 1], w1 = w[i + 1], v1 = v[i + 1], sum0 = default, sum1 = default;
            for (nint j = 0; j < i; j++)
            {
                Lanes uj = u[j], wj = w[j], vj = v[j];
                var x = Vector.MultiplyAddEstimate(u0, wj, Vector.MultiplyAddEstimate(w0, uj, upper[j]));
                var y = Vector.MultiplyAddEstimate(u1, wj, Vector.MultiplyAddEstimate(w1, uj, under[j]));
                upper[j] = x;
                under[j] = y;
                sum0 = Vector.MultiplyAddEstimate(x, vj, sum0);
                sum1 = Vector.MultiplyAddEstimate(y, vj, sum1);
                product[j] = Vector.MultiplyAddEstimate(y, v1, Vector.MultiplyAddEstimate(x, v0, product[j]));
            }

            upper[i] += u0 * w0 * 2;
            under[i] += (u1 * w0) + (w1 * u0);
            under[i + 1] += u1 * w1 * 2;
            product[i] = sum0 + (upper[i] * v0) + (under[i] * v1);
            product[i + 1] = sum1 + (under[i] * v0) + (under[i + 1] * v1);
        }
    }

    /// <summary>x ← L⁻ᵀ Q x, where Q is the product of the reflections.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TransformBack(Lanes* reflections, Lanes* lower, Lanes* factors, int n, int stride, Lanes* x)
    {
        for (var k = 1; k < n; k++)
        {
            var v = reflections + (k * stride);
            AddScaled(-factors[k] * Dot(v, x, k), v, x, k);
        }

        for (var i = n - 1; i >= 0; i--)
        {
            x[i] *= lower[(i * stride) + i];
            AddScaled(-x[i], lower + (i * stride), x, i);
        }
    }
}

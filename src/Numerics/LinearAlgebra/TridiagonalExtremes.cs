using System.Numerics;
using System.Runtime.CompilerServices;
using static BciPipeline.Numerics.LinearAlgebra.Lanewise;
using Lanes = System.Numerics.Vector<double>;

namespace BciPipeline.Numerics.LinearAlgebra;

/// <summary>
/// Extreme eigenvectors of one symmetric tridiagonal matrix per vector lane, by bisection on Sturm counts and inverse iteration
/// (Golub and Van Loan 2013, 8.4.1 and 8.2.2). The numbers of steps are fixed, and the residuals say whether they sufficed.
/// </summary>
internal static unsafe class TridiagonalExtremes
{
    private const int Bisections = 26;
    private const int InverseIterations = 3;
    private const double ResidualTolerance = 1e-12;

    /// <summary>
    /// Fills 2·perEnd rows of <paramref name="vectors"/> by ascending eigenvalue, and returns the lanes that converged.
    /// </summary>
    /// <param name="work">Room for two rows.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<long> Solve(Lanes* diagonal, Lanes* beside, int n, int perEnd, Lanes* vectors, int stride, Lanes* work)
    {
        var shifts = stackalloc Lanes[2 * perEnd];
        var norm = Bisect(diagonal, beside, n, perEnd, shifts);
        var good = Vector<long>.AllBitsSet;
        for (var k = 0; k < 2 * perEnd; k++)
        {
            var x = vectors + (k * stride);
            InverseIterate(diagonal, beside, n, shifts[k], vectors, k, stride, work);
            for (var i = 0; i < n; i++)
            {
                work[i] = (diagonal[i] * x[i])
                    + (i > 0 ? beside[i - 1] * x[i - 1] : default)
                    + (i < n - 1 ? beside[i] * x[i + 1] : default);
            }

            var value = Dot(x, work, n);
            AddScaled(-value, x, work, n);
            good &= Vector.LessThan(Vector.SquareRoot(Dot(work, work, n)), norm * ResidualTolerance);
            good &= Vector.LessThan(Vector.Abs(value - shifts[k]), norm * Math.ScaleB(2, -Bisections));
        }

        return good;
    }

    /// <summary>
    /// Locates all the wanted eigenvalues together, so that their divisions overlap. Returns a bound on the norm.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Lanes Bisect(Lanes* diagonal, Lanes* beside, int n, int perEnd, Lanes* shifts)
    {
        var count = 2 * perEnd;
        var pivots = stackalloc Lanes[count];
        var below = stackalloc Vector<long>[count];
        Lanes low = diagonal[0], high = diagonal[0];
        for (var i = 0; i < n; i++)
        {
            var radius = Vector.Abs(beside[i]) + Vector.Abs(i > 0 ? beside[i - 1] : default);
            (low, high) = (Vector.Min(low, diagonal[i] - radius), Vector.Max(high, diagonal[i] + radius));
        }

        new Span<Lanes>(shifts, count).Fill((low + high) * 0.5);
        var move = (high - low) * 0.25;
        for (var step = 0; step < Bisections; step++, move *= 0.5)
        {
            new Span<Lanes>(pivots, count).Fill(Lanes.One);
            new Span<Vector<long>>(below, count).Clear();
            var square = Lanes.Zero;
            for (var i = 0; i < n; i++)
            {
                for (var k = 0; k < count; k++)
                {
                    var pivot = diagonal[i] - shifts[k] - (square / pivots[k]);
                    pivots[k] = pivot;
                    below[k] -= Vector.LessThan(pivot, Lanes.Zero);
                }

                // The floor keeps 0/0 away where the matrix splits.
                square = (beside[i] * beside[i]) + new Lanes(1e-300);
            }

            for (var k = 0; k < count; k++)
            {
                var index = new Vector<long>(k < perEnd ? k : n - count + k);
                shifts[k] += Vector.ConditionalSelect(Vector.GreaterThan(below[k], index), -move, move);
            }
        }

        return Vector.Max(Vector.Abs(low), Vector.Abs(high));
    }

    /// <summary>
    /// Finds row k of <paramref name="vectors"/>, orthogonal to the rows before it, through T − shift·I = L D Lᵀ.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void InverseIterate(
        Lanes* diagonal, Lanes* beside, int n, Lanes shift, Lanes* vectors, int k, int stride, Lanes* work)
    {
        Lanes* x = vectors + (k * stride), inverses = work, multipliers = work + stride;
        var carried = Lanes.Zero;
        for (var i = 0; i < n; i++)
        {
            inverses[i] = Lanes.One / (diagonal[i] - shift - carried);
            multipliers[i] = beside[i] * inverses[i];
            carried = multipliers[i] * beside[i];

            // Any start without a pattern will do, if it differs between vectors that may share an eigenvalue.
            var seed = (uint)((k * n) + i + 1);
            x[i] = new Lanes((int)(seed * seed * 2654435761));
        }

        for (var iteration = 0; iteration < InverseIterations; iteration++)
        {
            carried = Lanes.Zero;
            for (var i = 0; i < n; i++)
            {
                var solved = x[i] - carried;
                (x[i], carried) = (solved * inverses[i], solved * multipliers[i]);
            }

            for (var i = n - 1; i >= 0; i--)
            {
                x[i] = carried = Vector.MultiplyAddEstimate(-multipliers[i], carried, x[i]);
            }

            for (var earlier = vectors; earlier < x; earlier += stride)
            {
                AddScaled(-Dot(earlier, x, n), earlier, x, n);
            }

            var scale = Lanes.One / Vector.SquareRoot(Dot(x, x, n));
            for (var i = 0; i < n; i++)
            {
                x[i] *= scale;
            }
        }
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Numerics.Kernels;

/// <summary>
/// wᵀ C w for many positive semidefinite C and many w, in single precision. Each is evaluated as ‖Lᵀ w‖², with C = L Lᵀ. That
/// costs the same as summing C_ij w_i w_j, but is never negative and loses only half as many digits when C is ill-conditioned.
/// </summary>
public sealed unsafe class QuadraticForms
{
    private const int Block = 4;

    private readonly int _size, _paddedSize, _count, _factorLength;

    /// <summary>For each matrix and each four columns of L, the rows from their diagonal block down.</summary>
    private readonly float[] _factors;

    /// <param name="packed">A <see cref="PackedSymmetric"/> matrix in each row.</param>
    public QuadraticForms(Matrix packed)
    {
        (_size, _count) = (PackedSymmetric.Size(packed.Columns), packed.Rows);
        _paddedSize = (_size + Block - 1) / Block * Block;
        _factorLength = _paddedSize * (_paddedSize + Block) / 2;
        _factors = new float[checked(_count * _factorLength)];
        for (var i = 0; i < _count; i++)
        {
            Store(Factor(PackedSymmetric.Unpack(packed.Row(i))), _factors.AsSpan(i * _factorLength, _factorLength));
        }
    }

    /// <summary>
    /// destination[i·vectors.Rows + j] = w_jᵀ C_i w_j, whatever the other rows of <paramref name="vectors"/> are.
    /// </summary>
    public static void Evaluate(IReadOnlyList<QuadraticForms> sets, Matrix vectors, Span<float> destination)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Evaluate<Lanes512<float>>(sets, vectors, destination);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            Evaluate<Lanes256<float>>(sets, vectors, destination);
        }
        else
        {
            Evaluate<Lanes128<float>>(sets, vectors, destination);
        }
    }

    /// <summary>The same at a chosen vector width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Evaluate<TLanes>(IReadOnlyList<QuadraticForms> sets, Matrix vectors, Span<float> destination)
        where TLanes : unmanaged, ILanes<TLanes, float>
    {
        var (width, size) = (3 * TLanes.Count, (vectors.Columns + Block - 1) / Block * Block);
        var (panelCount, row) = ((vectors.Rows + width - 1) / width, 0);
        fixed (float* start = new float[(panelCount * width * (size + 1)) + 16])
        {
            var panels = (float*)(((nint)start + 63) & ~63);
            var sums = panels + (panelCount * width * size);
            for (var j = 0; j < vectors.Rows; j++)
            {
                for (var i = 0; i < vectors.Columns; i++)
                {
                    panels[(((j / width * size) + i) * width) + (j % width)] = (float)vectors[j, i];
                }
            }

            foreach (var set in sets)
            {
                ArgumentOutOfRangeException.ThrowIfNotEqual(vectors.Columns, set._size);
                fixed (float* factors = set._factors)
                {
                    for (var i = 0; i < set._count; i++, row++)
                    {
                        for (var panel = 0; panel < panelCount; panel++)
                        {
                            Tile<TLanes>(
                                factors + (i * set._factorLength), panels + (panel * size * width), size, sums + (panel * width));
                        }

                        new Span<float>(sums, vectors.Rows).CopyTo(destination[(row * vectors.Rows)..]);
                    }
                }
            }
        }
    }

    /// <summary>
    /// L, after adding to the diagonal what it takes to make a singular matrix definite: far less than a float resolves.
    /// </summary>
    private static Matrix Factor(Matrix matrix)
    {
        for (var added = 1e-15 * matrix.Trace(); added is > 0 and < double.MaxValue; added *= 10)
        {
            if (Cholesky.TryOf(matrix, 1e-15) is { } cholesky)
            {
                return cholesky.Lower;
            }

            matrix.AddToDiagonal(added);
        }

        return new Matrix(matrix.Rows, matrix.Rows);
    }

    /// <summary>Four columns of L by three vectors of w's at a time: twelve sums in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tile<TLanes>(float* l, float* panel, int size, float* sums)
        where TLanes : unmanaged, ILanes<TLanes, float>
    {
        var width = 3 * TLanes.Count;
        default(TLanes).Store(sums);
        default(TLanes).Store(sums + TLanes.Count);
        default(TLanes).Store(sums + (2 * TLanes.Count));
        for (var end = panel + (size * width); panel < end; panel += Block * width)
        {
            // The diagonal block is triangular, so its four rows hold one, two, three and four values.
            var w = Triple<TLanes>.Load(panel);
            var s0 = w.Times(l[0]);
            w = Triple<TLanes>.Load(panel + width);
            s0.Add(l + 4, w);
            var s1 = w.Times(l[5]);
            w = Triple<TLanes>.Load(panel + (2 * width));
            s0.Add(l + 8, w);
            s1.Add(l + 9, w);
            var s2 = w.Times(l[10]);
            w = Triple<TLanes>.Load(panel + (3 * width));
            s0.Add(l + 12, w);
            s1.Add(l + 13, w);
            s2.Add(l + 14, w);
            var s3 = w.Times(l[15]);
            l += Block * Block;
            for (var row = panel + (Block * width); row < end; row += 2 * width, l += 2 * Block)
            {
                if (Sse.IsSupported)
                {
                    Sse.Prefetch0(l + 512);
                }

                w = Triple<TLanes>.Load(row);
                s0.Add(l, w);
                s1.Add(l + 1, w);
                s2.Add(l + 2, w);
                s3.Add(l + 3, w);
                w = Triple<TLanes>.Load(row + width);
                s0.Add(l + 4, w);
                s1.Add(l + 5, w);
                s2.Add(l + 6, w);
                s3.Add(l + 7, w);
            }

            AddSquares(s0.X, s1.X, s2.X, s3.X, sums);
            AddSquares(s0.Y, s1.Y, s2.Y, s3.Y, sums + TLanes.Count);
            AddSquares(s0.Z, s1.Z, s2.Z, s3.Z, sums + (2 * TLanes.Count));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddSquares<TLanes>(TLanes a, TLanes b, TLanes c, TLanes d, float* sums)
        where TLanes : unmanaged, ILanes<TLanes, float>
    {
        var total = TLanes.Load(sums);
        total.AddProduct(a, a);
        total.AddProduct(b, b);
        total.AddProduct(c, c);
        total.AddProduct(d, d);
        total.Store(sums);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(Matrix lower, Span<float> destination)
    {
        for (var first = 0; first < _size; destination = destination[((_paddedSize - first) * Block)..], first += Block)
        {
            for (var i = first; i < _size; i++)
            {
                for (var j = first; j < Math.Min(first + Block, _size); j++)
                {
                    destination[((i - first) * Block) + j - first] = (float)lower[i, j];
                }
            }
        }
    }

    private struct Triple<TLanes>
        where TLanes : unmanaged, ILanes<TLanes, float>
    {
        public TLanes X, Y, Z;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Triple<TLanes> Load(float* source) =>
            new()
            {
                X = TLanes.Load(source),
                Y = TLanes.Load(source + TLanes.Count),
                Z = TLanes.Load(source + (2 * TLanes.Count))
            };

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Triple<TLanes> Times(float factor)
        {
            var spread = TLanes.Broadcast(factor);
            return new() { X = X * spread, Y = Y * spread, Z = Z * spread };
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(float* factor, Triple<TLanes> w)
        {
            var spread = TLanes.Broadcast(*factor);
            X.AddProduct(spread, w.X);
            Y.AddProduct(spread, w.Y);
            Z.AddProduct(spread, w.Z);
        }
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BciPipeline.Numerics.Kernels;

/// <summary>
/// Single-threaded matrix products of floats or doubles, blocked for registers and caches (Goto and van de Geijn 2008).
/// Each element is summed in index order, so it does not depend on the other rows and columns or on the vector width.
/// </summary>
public static unsafe class Gemm
{
    private const int TileRows = 6;
    private const int BlockRows = 40 * TileRows;
    private const int BlockDepth = 256;

    /// <summary>destination (m × n) = a (m × k) · b (k × n). It must not overlap a or b.</summary>
    /// <param name="stride">The distance between the destination's rows; 0 means n.</param>
    public static void Multiply<T>(MatrixView<T> a, MatrixView<T> b, Span<T> destination, int stride = 0)
        where T : unmanaged, IFloatingPointIeee754<T> => Dispatch(a, b, destination, stride, accumulate: false);

    /// <summary>destination += a · b, with the shapes of <see cref="Multiply"/>.</summary>
    public static void MultiplyAdd<T>(MatrixView<T> a, MatrixView<T> b, Span<T> destination, int stride = 0)
        where T : unmanaged, IFloatingPointIeee754<T> => Dispatch(a, b, destination, stride, accumulate: true);

    /// <summary>The product at a chosen vector width.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run<TLanes, T>(MatrixView<T> a, MatrixView<T> b, Span<T> destination, int stride, bool accumulate)
        where TLanes : unmanaged, ILanes<TLanes, T>
        where T : unmanaged
    {
        var (m, k, n, width) = (a.Rows, a.Columns, b.Columns, 2 * TLanes.Count);
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Rows, k);
        ArgumentOutOfRangeException.ThrowIfLessThan(stride, n);
        if (m == 0 || n == 0)
        {
            return;
        }

        ArgumentOutOfRangeException.ThrowIfLessThan(destination.Length, ((m - 1L) * stride) + n);
        var buffer = stackalloc byte[((BlockDepth + TileRows) * width * sizeof(T)) + 64];
        var panel = (T*)(((nint)buffer + 63) & ~63);
        var edge = panel + (BlockDepth * width);
        new Span<T>(edge, TileRows * width).Clear();
        fixed (T* left = a.Values, right = b.Values, result = destination)
        {
            for (nint p = 0; p == 0 || p < k; p += BlockDepth)
            {
                var (depth, add) = ((int)Math.Min(BlockDepth, k - p), accumulate || p > 0);
                for (nint top = 0; top < m; top += BlockRows)
                {
                    for (nint j = 0; j < n; j += width)
                    {
                        var columns = (int)Math.Min(width, n - j);
                        var corner = right + (p * b.RowStride) + (j * b.ColumnStride);
                        Pack<TLanes, T>(corner, b.RowStride, b.ColumnStride, depth, columns, panel);
                        for (var i = top; i < Math.Min(m, top + BlockRows); i += TileRows)
                        {
                            var rows = (int)Math.Min(TileRows, m - i);
                            var strip = left + (i * a.RowStride) + (p * a.ColumnStride);
                            var tile = result + (i * stride) + j;
                            if (rows == TileRows && columns == width)
                            {
                                Tile<TLanes, T>(strip, a.RowStride, a.ColumnStride, rows, panel, depth, tile, stride, add);
                                continue;
                            }

                            Copy(tile, stride, edge, width, add ? rows : 0, columns);
                            Tile<TLanes, T>(strip, a.RowStride, a.ColumnStride, rows, panel, depth, edge, width, add);
                            Copy(edge, width, tile, stride, rows, columns);
                        }
                    }
                }
            }
        }
    }

    private static void Dispatch<T>(MatrixView<T> a, MatrixView<T> b, Span<T> destination, int stride, bool accumulate)
        where T : unmanaged
    {
        stride = stride == 0 ? b.Columns : stride;
        if (Vector512.IsHardwareAccelerated)
        {
            Run<Lanes512<T>, T>(a, b, destination, stride, accumulate);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            Run<Lanes256<T>, T>(a, b, destination, stride, accumulate);
        }
        else
        {
            Run<Lanes128<T>, T>(a, b, destination, stride, accumulate);
        }
    }

    /// <summary>Copies up to two vectors' worth of columns into consecutive rows, padded with zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pack<TLanes, T>(T* source, nint rowStride, nint columnStride, int depth, int columns, T* panel)
        where TLanes : unmanaged, ILanes<TLanes, T>
        where T : unmanaged
    {
        var whole = columnStride == 1 && columns == 2 * TLanes.Count;
        for (var p = 0; p < depth; p++, source += rowStride, panel += 2 * TLanes.Count)
        {
            (whole ? TLanes.Load(source) : default).Store(panel);
            (whole ? TLanes.Load(source + TLanes.Count) : default).Store(panel + TLanes.Count);
            for (nint j = 0; !whole && j < columns; j++)
            {
                panel[j] = source[j * columnStride];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Copy<T>(T* source, nint sourceStride, T* destination, nint destinationStride, int rows, int columns)
        where T : unmanaged
    {
        for (var i = 0; i < rows; i++, source += sourceStride, destination += destinationStride)
        {
            new Span<T>(source, columns).CopyTo(new Span<T>(destination, columns));
        }
    }

    /// <summary>Six rows by two vectors: twelve sums, two operands and a broadcast fit AVX2's sixteen registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tile<TLanes, T>(T* a, nint rowStride, nint step, int rows, T* b, int depth, T* c, nint stride, bool add)
        where TLanes : unmanaged, ILanes<TLanes, T>
        where T : unmanaged
    {
        // Rows beyond the matrix repeat its first one; their sums are discarded.
        nint r1 = rows > 1 ? rowStride : 0, r2 = rows > 2 ? 2 * rowStride : 0, r3 = rows > 3 ? 3 * rowStride : 0;
        nint r4 = rows > 4 ? 4 * rowStride : 0, r5 = rows > 5 ? 5 * rowStride : 0;
        TLanes x0 = default, x1 = default, x2 = default, x3 = default, x4 = default, x5 = default;
        TLanes y0 = default, y1 = default, y2 = default, y3 = default, y4 = default, y5 = default;
        var d = c + TLanes.Count;
        if (add)
        {
            x0 = TLanes.Load(c);
            y0 = TLanes.Load(d);
            x1 = TLanes.Load(c + stride);
            y1 = TLanes.Load(d + stride);
            x2 = TLanes.Load(c + (2 * stride));
            y2 = TLanes.Load(d + (2 * stride));
            x3 = TLanes.Load(c + (3 * stride));
            y3 = TLanes.Load(d + (3 * stride));
            x4 = TLanes.Load(c + (4 * stride));
            y4 = TLanes.Load(d + (4 * stride));
            x5 = TLanes.Load(c + (5 * stride));
            y5 = TLanes.Load(d + (5 * stride));
        }

        for (var end = b + (depth * 2 * TLanes.Count); b < end; a += step, b += 2 * TLanes.Count)
        {
            TLanes u = TLanes.Load(b), v = TLanes.Load(b + TLanes.Count);
            var spread = TLanes.Broadcast(a[0]);
            x0.AddProduct(spread, u);
            y0.AddProduct(spread, v);
            spread = TLanes.Broadcast(a[r1]);
            x1.AddProduct(spread, u);
            y1.AddProduct(spread, v);
            spread = TLanes.Broadcast(a[r2]);
            x2.AddProduct(spread, u);
            y2.AddProduct(spread, v);
            spread = TLanes.Broadcast(a[r3]);
            x3.AddProduct(spread, u);
            y3.AddProduct(spread, v);
            spread = TLanes.Broadcast(a[r4]);
            x4.AddProduct(spread, u);
            y4.AddProduct(spread, v);
            spread = TLanes.Broadcast(a[r5]);
            x5.AddProduct(spread, u);
            y5.AddProduct(spread, v);
        }

        x0.Store(c);
        y0.Store(d);
        x1.Store(c + stride);
        y1.Store(d + stride);
        x2.Store(c + (2 * stride));
        y2.Store(d + (2 * stride));
        x3.Store(c + (3 * stride));
        y3.Store(d + (3 * stride));
        x4.Store(c + (4 * stride));
        y4.Store(d + (4 * stride));
        x5.Store(c + (5 * stride));
        y5.Store(d + (5 * stride));
    }
}

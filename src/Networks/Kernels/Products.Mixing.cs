using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using BciPipeline.Numerics.Kernels;
using static BciPipeline.Networks.Kernels.Horizontal;

namespace BciPipeline.Networks.Kernels;

// Tiles of four by three: twelve sums and four operands fill AVX2's sixteen registers. A tile that would cross an edge
// is moved back, or repeats a row, so that no size needs padding.
internal sealed unsafe partial class Products<TLanes> : Products
    where TLanes : unmanaged, ILanes<TLanes, float>
{
    /// <summary>A vector loaded at 16 − width + n keeps the last n lanes.</summary>
    private static ReadOnlySpan<float> TailMask =>
        [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Mix(MatrixView<float> weights, ReadOnlySpan<float> signal, RowSet rows, Span<float> destination)
    {
        var (maps, depth, length, width) = (weights.Rows, rows.Count, rows.Length, TLanes.Count);
        var height = maps < 4 || length < width ? 1 : 4;
        nint next = height == 1 ? 0 : weights.RowStride, below = height == 1 ? 0 : length;
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.Columns, depth);
        fixed (float* w = weights.Values, x = signal[..rows.SignalSize], y = destination[..(maps * length)])
        fixed (int* starts = rows.Starts)
        {
            for (int t = 0, step; t < length; t += step)
            {
                step = length - t >= 3 * width ? 3 * width : length >= width ? width : 1;
                t = Math.Min(t, length - step);
                for (var m = 0; m < maps; m += height)
                {
                    m = Math.Min(m, maps - height);
                    float* from = w + (m * weights.RowStride), to = y + (m * length) + t;
                    if (step == 1)
                    {
                        *to = MixOne(from, weights.ColumnStride, x + t, starts, depth);
                    }
                    else if (step == width)
                    {
                        MixNarrow(from, next, weights.ColumnStride, x + t, starts, depth, to, below);
                    }
                    else
                    {
                        var (first, end) = (m * rows.Maps / maps, (m + height) * rows.Maps / maps);
                        Prefetch(x + (first * rows.Samples) + t, end - first, rows.Samples);
                        Prefetch(to, height, length);
                        MixWide(from, next, weights.ColumnStride, x + t, starts, depth, to, below);
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddDots(ReadOnlySpan<float> gradient, ReadOnlySpan<float> signal, RowSet rows, Span<float> sums)
    {
        var (count, length, maps) = (rows.Count, rows.Length, sums.Length / rows.Count);
        var tile = stackalloc float[12];
        fixed (float* g = gradient[..(maps * length)], x = signal[..rows.SignalSize], result = sums)
        fixed (int* starts = rows.Starts)
        {
            for (var m = 0; m < maps;)
            {
                var height = maps - m >= 4 && length >= TLanes.Count ? 4 : 1;
                for (var j = 0; j < count; j += height == 1 ? 1 : 3)
                {
                    if (height == 1)
                    {
                        result[(m * count) + j] += Dot(g + (m * length), x + starts[j], length);
                        continue;
                    }

                    float* second = x + starts[Math.Min(j + 1, count - 1)], third = x + starts[Math.Min(j + 2, count - 1)];
                    DotTile(g + (m * length), length, x + starts[j], second, third, length, tile);
                    for (var column = 0; column < Math.Min(3, count - j); column++)
                    {
                        var to = result + (m * count) + j + column;
                        to[0] += tile[4 * column];
                        to[count] += tile[(4 * column) + 1];
                        to[2 * count] += tile[(4 * column) + 2];
                        to[3 * count] += tile[(4 * column) + 3];
                    }
                }

                m += height;
            }
        }
    }

    /// <summary>Asks for some rows two tiles ahead: a processor cannot follow a hundred rows at once by itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(float* row, int count, nint stride)
    {
        for (; Sse.IsSupported && count > 0; count--, row += stride)
        {
            for (var ahead = 6 * TLanes.Count; ahead < 9 * TLanes.Count; ahead += AlignedBuffer.Line)
            {
                Sse.Prefetch1(row + ahead);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float MixOne(float* w, nint step, float* x, int* starts, int depth)
    {
        var sum = 0f;
        for (var j = 0; j < depth; j++, w += step)
        {
            sum += *w * x[starts[j]];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MixNarrow(float* w, nint next, nint step, float* x, int* starts, int depth, float* y, nint below)
    {
        TLanes a = default, b = default, c = default, d = default;
        for (var end = starts + depth; starts < end; starts++, w += step)
        {
            var u = TLanes.Load(x + *starts);
            a.AddProduct(TLanes.Broadcast(w[0]), u);
            b.AddProduct(TLanes.Broadcast(w[next]), u);
            c.AddProduct(TLanes.Broadcast(w[2 * next]), u);
            d.AddProduct(TLanes.Broadcast(w[3 * next]), u);
        }

        a.Store(y);
        b.Store(y + below);
        c.Store(y + (2 * below));
        d.Store(y + (3 * below));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MixWide(float* w, nint next, nint step, float* x, int* starts, int depth, float* y, nint below)
    {
        Triple a = new(), b = a, c = a, d = a;
        nint third = 2 * next, fourth = 3 * next;
        for (var end = starts + depth; starts < end; starts++, w += step)
        {
            var row = x + *starts;
            TLanes u = TLanes.Load(row), v = TLanes.Load(row + TLanes.Count), z = TLanes.Load(row + (2 * TLanes.Count));
            a.Add(TLanes.Broadcast(w[0]), u, v, z);
            b.Add(TLanes.Broadcast(w[next]), u, v, z);
            c.Add(TLanes.Broadcast(w[third]), u, v, z);
            d.Add(TLanes.Broadcast(w[fourth]), u, v, z);
        }

        a.Store(y);
        b.Store(y + below);
        c.Store(y + (2 * below));
        d.Store(y + (3 * below));
    }

    /// <summary>tile[4j + i] = Σ_t g[i·next + t] · x_j[t], over at least one vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DotTile(float* g, nint next, float* x0, float* x1, float* x2, nint length, float* tile)
    {
        Triple a = new(), b = a, c = a, d = a;
        float* g1 = g + next, g2 = g1 + next, g3 = g2 + next;
        nint t = 0, last = length - TLanes.Count;
        for (; t <= last; t += TLanes.Count)
        {
            TLanes u = TLanes.Load(x0 + t), v = TLanes.Load(x1 + t), z = TLanes.Load(x2 + t);
            a.Add(TLanes.Load(g + t), u, v, z);
            b.Add(TLanes.Load(g1 + t), u, v, z);
            c.Add(TLanes.Load(g2 + t), u, v, z);
            d.Add(TLanes.Load(g3 + t), u, v, z);
        }

        if (t < length)
        {
            var mask = TLanes.Load((float*)Unsafe.AsPointer(in TailMask[(int)(16 - TLanes.Count + length - t)]));
            TLanes u = TLanes.Load(x0 + last) * mask, v = TLanes.Load(x1 + last) * mask, z = TLanes.Load(x2 + last) * mask;
            a.Add(TLanes.Load(g + last), u, v, z);
            b.Add(TLanes.Load(g1 + last), u, v, z);
            c.Add(TLanes.Load(g2 + last), u, v, z);
            d.Add(TLanes.Load(g3 + last), u, v, z);
        }

        Sums(Narrow(a.First), Narrow(b.First), Narrow(c.First), Narrow(d.First)).Store(tile);
        Sums(Narrow(a.Second), Narrow(b.Second), Narrow(c.Second), Narrow(d.Second)).Store(tile + 4);
        Sums(Narrow(a.Third), Narrow(b.Third), Narrow(c.Third), Narrow(d.Third)).Store(tile + 8);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Dot(float* x, float* y, nint length)
    {
        TLanes even = default, odd = default;
        nint t = 0;
        for (; t <= length - (2 * TLanes.Count); t += 2 * TLanes.Count)
        {
            even.AddProduct(TLanes.Load(x + t), TLanes.Load(y + t));
            odd.AddProduct(TLanes.Load(x + t + TLanes.Count), TLanes.Load(y + t + TLanes.Count));
        }

        var sum = Vector128.Sum(Narrow(even + odd));
        for (; t < length; t++)
        {
            sum += x[t] * y[t];
        }

        return sum;
    }

    /// <summary>One row of a tile.</summary>
    private struct Triple()
    {
        public TLanes First = default, Second = default, Third = default;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(TLanes factor, TLanes u, TLanes v, TLanes z)
        {
            First.AddProduct(factor, u);
            Second.AddProduct(factor, v);
            Third.AddProduct(factor, z);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Store(float* destination)
        {
            First.Store(destination);
            Second.Store(destination + TLanes.Count);
            Third.Store(destination + (2 * TLanes.Count));
        }
    }
}

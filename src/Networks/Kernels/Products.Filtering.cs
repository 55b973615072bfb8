using System.Runtime.CompilerServices;

namespace BciPipeline.Networks.Kernels;

// A plain filter loads a vector for every multiply-add, and waits for the loads. These share each load between several lags.
internal sealed unsafe partial class Products<TLanes>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Filter(ReadOnlySpan<float> taps, float offset, ReadOnlySpan<float> signal, Span<float> destination)
    {
        var (count, length, width) = (taps.Length, destination.Length, TLanes.Count);
        var step = length >= 8 * width ? 8 * width : length >= width ? width : 1;
        fixed (float* w = taps, x = signal[..(length + count - 1)], y = destination)
        {
            for (var t = 0; t < length; t += step)
            {
                t = Math.Min(t, length - step);
                if (step == 1)
                {
                    y[t] = offset + Dot(w, x + t, count);
                }
                else if (step == width)
                {
                    var sum = TLanes.Broadcast(offset);
                    for (var k = 0; k < count; k++)
                    {
                        sum.AddProduct(TLanes.Broadcast(w[k]), TLanes.Load(x + t + k));
                    }

                    sum.Store(y + t);
                }
                else
                {
                    FilterWide(w, count, offset, x + t, y + t);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddLags(PaddedRow gradient, PaddedRow signal, int start, Span<float> sums)
    {
        // Four shifts of the signal by one sample, against three of the gradient by four, give twelve consecutive lags.
        var length = (gradient.Length + 8 + TLanes.Count - 1) / TLanes.Count * TLanes.Count;
        var tile = stackalloc float[12];
        fixed (float* g = gradient.From(-8)[..(length + 8)], x = signal.From(start)[..(length + sums.Length)])
        {
            var k = 0;
            for (; k + 4 <= sums.Length; k += 12)
            {
                DotTile(x + k, 1, g + 8, g + 4, g, length, tile);
                for (var i = 0; i < Math.Min(12, sums.Length - k); i++)
                {
                    sums[k + i] += tile[i];
                }
            }

            for (; k < sums.Length; k++)
            {
                sums[k] += Dot(g + 8, x + k, gradient.Length);
            }
        }
    }

    /// <summary>Eight vectors of output. Taps that lie a whole vector apart read the same vectors of the signal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FilterWide(float* w, nint count, float offset, float* x, float* y)
    {
        var y0 = TLanes.Broadcast(offset);
        TLanes y1 = y0, y2 = y0, y3 = y0, y4 = y0, y5 = y0, y6 = y0, y7 = y0;
        for (; count >= 3 * TLanes.Count; count -= 3 * TLanes.Count, w += 2 * TLanes.Count, x += 2 * TLanes.Count)
        {
            for (var end = w + TLanes.Count; w < end; w++, x++)
            {
                TLanes a = TLanes.Broadcast(w[0]), b = TLanes.Broadcast(w[TLanes.Count]);
                var c = TLanes.Broadcast(w[2 * TLanes.Count]);
                y0.AddProduct(a, At(x, 0));
                var u = At(x, 1);
                y1.AddProduct(a, u);
                y0.AddProduct(b, u);
                Spread(At(x, 2), a, b, c, ref y2, ref y1, ref y0);
                Spread(At(x, 3), a, b, c, ref y3, ref y2, ref y1);
                Spread(At(x, 4), a, b, c, ref y4, ref y3, ref y2);
                Spread(At(x, 5), a, b, c, ref y5, ref y4, ref y3);
                Spread(At(x, 6), a, b, c, ref y6, ref y5, ref y4);
                Spread(At(x, 7), a, b, c, ref y7, ref y6, ref y5);
                u = At(x, 8);
                y7.AddProduct(b, u);
                y6.AddProduct(c, u);
                y7.AddProduct(c, At(x, 9));
            }
        }

        for (var end = w + count; w < end; w++, x++)
        {
            var a = TLanes.Broadcast(*w);
            y0.AddProduct(a, At(x, 0));
            y1.AddProduct(a, At(x, 1));
            y2.AddProduct(a, At(x, 2));
            y3.AddProduct(a, At(x, 3));
            y4.AddProduct(a, At(x, 4));
            y5.AddProduct(a, At(x, 5));
            y6.AddProduct(a, At(x, 6));
            y7.AddProduct(a, At(x, 7));
        }

        y0.Store(y);
        y1.Store(y + TLanes.Count);
        y2.Store(y + (2 * TLanes.Count));
        y3.Store(y + (3 * TLanes.Count));
        y4.Store(y + (4 * TLanes.Count));
        y5.Store(y + (5 * TLanes.Count));
        y6.Store(y + (6 * TLanes.Count));
        y7.Store(y + (7 * TLanes.Count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes At(float* x, int vector) => TLanes.Load(x + (vector * TLanes.Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Spread(TLanes u, TLanes a, TLanes b, TLanes c, ref TLanes withA, ref TLanes withB, ref TLanes withC)
    {
        withA.AddProduct(a, u);
        withB.AddProduct(b, u);
        withC.AddProduct(c, u);
    }
}

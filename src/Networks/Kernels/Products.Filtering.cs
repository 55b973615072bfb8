using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace BciPipeline.Networks.Kernels;

// A plain filter loads a vector for every multiply-add, and waits for the loads. These share each load between several lags.
internal sealed unsafe partial class Products<TLanes>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Filter(ReadOnlySpan<float> taps, float offset, ReadOnlySpan<float> signal, Span<float> destination)
    {
        var (count, length, width) = (taps.Length, destination.Length, TLanes.Count);
        var step = length >= 8 * width ? 8 * width : length >= width ? width : 1;
        fixed (float* w = taps, x = signal[..(length + count + width)], y = destination)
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
        for (; count > 0; count -= 2 * TLanes.Count, w += 2 * TLanes.Count, x += 2 * TLanes.Count)
        {
            TLanes x1 = At(x, 1), x2 = At(x, 2), x3 = At(x, 3), x4 = At(x, 4);
            TLanes x5 = At(x, 5), x6 = At(x, 6), x7 = At(x, 7), x8 = At(x, 8);
            var lag = new Lag(x);
            nint k = 0, pairs = Math.Min(count - TLanes.Count, TLanes.Count), all = Math.Min(count, TLanes.Count);
            for (; k < pairs; k++, lag.Advance())
            {
                TLanes a = TLanes.Broadcast(w[k]), b = TLanes.Broadcast(w[k + TLanes.Count]);
                y0.AddProduct(a, lag.Load(0));
                Spread(lag.Between(1, x1, x2), a, b, ref y1, ref y0);
                Spread(lag.Load(2), a, b, ref y2, ref y1);
                Spread(lag.Between(3, x3, x4), a, b, ref y3, ref y2);
                Spread(lag.Load(4), a, b, ref y4, ref y3);
                Spread(lag.Between(5, x5, x6), a, b, ref y5, ref y4);
                Spread(lag.Load(6), a, b, ref y6, ref y5);
                Spread(lag.Between(7, x7, x8), a, b, ref y7, ref y6);
                y7.AddProduct(b, lag.Load(8));
            }

            for (; k < all; k++, lag.Advance())
            {
                var a = TLanes.Broadcast(w[k]);
                y0.AddProduct(a, lag.Load(0));
                y1.AddProduct(a, lag.Between(1, x1, x2));
                y2.AddProduct(a, lag.Load(2));
                y3.AddProduct(a, lag.Between(3, x3, x4));
                y4.AddProduct(a, lag.Load(4));
                y5.AddProduct(a, lag.Between(5, x5, x6));
                y6.AddProduct(a, lag.Load(6));
                y7.AddProduct(a, lag.Between(7, x7, x8));
            }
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
    private static void Spread(TLanes u, TLanes a, TLanes b, ref TLanes withA, ref TLanes withB)
    {
        withA.AddProduct(a, u);
        withB.AddProduct(b, u);
    }

    /// <summary>
    /// A signal moved on by less than a vector. At 512 bits every such load straddles two cache lines and costs double,
    /// so half of the vectors are put together from their neighbours in registers instead.
    /// </summary>
    private struct Lag(float* x)
    {
        private float* _x = x;
        private Vector512<int> _lanes = Vector512<int>.Indices;

        private static bool Permutes
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => Avx512F.IsSupported && sizeof(TLanes) == sizeof(Vector512<float>);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Advance()
        {
            _x++;
            if (Permutes)
            {
                _lanes += Vector512<int>.One;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly TLanes Load(int vector) => At(_x, vector);

        /// <summary>The same as <see cref="Load"/>, given that vector and the next as they were before any move.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly TLanes Between(int vector, TLanes low, TLanes high) => Permutes
            ? Unsafe.BitCast<Vector512<float>, TLanes>(Avx512F.PermuteVar16x32x2(
                Unsafe.BitCast<TLanes, Vector512<float>>(low), _lanes, Unsafe.BitCast<TLanes, Vector512<float>>(high)))
            : Load(vector);
    }
}

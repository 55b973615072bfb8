using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BciPipeline.Networks.Kernels;

/// <summary>Mean pooling along time, unpadded: output[j] = mean of row[j·Stride … j·Stride + Kernel).</summary>
internal readonly unsafe record struct Pooling(int Kernel, int Stride)
{
    public static Pooling None => new(1, 1);

    public int OutputLength(int length) => length < Kernel ? 0 : ((length - Kernel) / Stride) + 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(ReadOnlySpan<float> row, Span<float> output)
    {
        var (kernel, stride, scale, j) = (Kernel, Stride, 1f / Kernel, 0);
        fixed (float* first = row[..(((output.Length - 1) * stride) + kernel)])
        {
            var x = first;
            if (kernel == 8)
            {
                for (; j + 4 <= output.Length; j += 4, x += 4 * stride)
                {
                    var sums = Horizontal.Sums(Halve(x), Halve(x + stride), Halve(x + (2 * stride)), Halve(x + (3 * stride)));
                    (scale * sums).StoreUnsafe(ref output[j]);
                }
            }

            for (; j < output.Length; j++, x += stride)
            {
                var (sums, k) = (Vector128<float>.Zero, 0);
                for (; k <= kernel - 4; k += 4)
                {
                    sums += Vector128.Load(x + k);
                }

                var sum = Vector128.Sum(sums);
                for (; k < kernel; k++)
                {
                    sum += x[k];
                }

                output[j] = scale * sum;
            }
        }
    }

    /// <summary>Spreads the output's gradient over a row, which must have a vector's room beyond its length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Backward(ReadOnlySpan<float> gradient, Span<float> row)
    {
        var (kernel, stride, scale, t) = (Kernel, Stride, 1f / Kernel, 0);
        var covered = ((gradient.Length - 1) * stride) + kernel;
        fixed (float* x = row[..(covered + Vector<float>.Count)])
        {
            if (kernel == stride && kernel <= Vector<float>.Count)
            {
                for (var j = 0; j < gradient.Length; j++, t += stride)
                {
                    new Vector<float>(scale * gradient[j]).Store(x + t);
                }
            }

            // The sum over the pools that cover a sample changes only where one of them starts or ends.
            var (sum, started, ended) = (0.0, 0, 0);
            while (t < covered)
            {
                sum += started < gradient.Length && started * stride == t ? gradient[started++] : 0;
                sum -= (ended * stride) + kernel == t ? gradient[ended++] : 0;
                var next = Math.Min(started < gradient.Length ? started * stride : covered, (ended * stride) + kernel);
                for (var value = new Vector<float>(scale * (float)sum); t < next; t += Vector<float>.Count)
                {
                    value.Store(x + t);
                }

                t = next;
            }
        }

        row[covered..].Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Halve(float* eight) => Vector128.Load(eight) + Vector128.Load(eight + 4);
}

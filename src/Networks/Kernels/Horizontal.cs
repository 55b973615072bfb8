using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace BciPipeline.Networks.Kernels;

/// <summary>Sums across the lanes of a vector.</summary>
internal static unsafe class Horizontal
{
    /// <summary>Four floats with the same sum as a vector of any width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> Narrow<TLanes>(TLanes x)
        where TLanes : unmanaged
    {
        if (sizeof(TLanes) == 16)
        {
            return Unsafe.BitCast<TLanes, Vector128<float>>(x);
        }

        var half = sizeof(TLanes) == 32
            ? Unsafe.BitCast<TLanes, Vector256<float>>(x)
            : Unsafe.BitCast<TLanes, Vector512<float>>(x).GetLower() + Unsafe.BitCast<TLanes, Vector512<float>>(x).GetUpper();
        return half.GetLower() + half.GetUpper();
    }

    /// <summary>(Σa, Σb, Σc, Σd).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> Sums(Vector128<float> a, Vector128<float> b, Vector128<float> c, Vector128<float> d) =>
        Sse3.IsSupported ? Sse3.HorizontalAdd(Sse3.HorizontalAdd(a, b), Sse3.HorizontalAdd(c, d)) : PortableSums(a, b, c, d);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> PortableSums(Vector128<float> a, Vector128<float> b, Vector128<float> c, Vector128<float> d) =>
        Vector128.Create(Vector128.Sum(a), Vector128.Sum(b), Vector128.Sum(c), Vector128.Sum(d));
}

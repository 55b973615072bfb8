using System.Numerics;
using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<double>;

namespace BciPipeline.Numerics.LinearAlgebra;

/// <summary>Vector operations on several problems at once: each element holds one number per problem.</summary>
internal static unsafe class Lanewise
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Dot(Lanes* x, Lanes* y, nint count)
    {
        Lanes s0 = default, s1 = default, s2 = default, s3 = default;
        for (; count >= 4; count -= 4, x += 4, y += 4)
        {
            s0 = Vector.MultiplyAddEstimate(x[0], y[0], s0);
            s1 = Vector.MultiplyAddEstimate(x[1], y[1], s1);
            s2 = Vector.MultiplyAddEstimate(x[2], y[2], s2);
            s3 = Vector.MultiplyAddEstimate(x[3], y[3], s3);
        }

        for (; count > 0; count--, x++, y++)
        {
            s0 = Vector.MultiplyAddEstimate(*x, *y, s0);
        }

        return s0 + s1 + (s2 + s3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Lanes factor, Lanes* x, Lanes* destination, nint count)
    {
        for (var end = x + count; x < end; x++, destination++)
        {
            *destination = Vector.MultiplyAddEstimate(factor, *x, *destination);
        }
    }
}

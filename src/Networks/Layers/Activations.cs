using System.Numerics;
using System.Runtime.CompilerServices;
using BciPipeline.Networks.Files;

namespace BciPipeline.Networks.Layers;

internal interface IActivation
{
    static abstract Vector<float> Value(Vector<float> x);

    static abstract Vector<float> Slope(Vector<float> x);

    static abstract void Export(OnnxGraph graph);
}

internal readonly struct Square : IActivation
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Value(Vector<float> x) => x * x;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Slope(Vector<float> x) => x + x;

    public static void Export(OnnxGraph graph) => graph.Apply("Mul", [graph.Current]);
}

/// <summary>x where it is positive, else eˣ − 1 (Clevert et al. 2016). NaN stays NaN.</summary>
internal readonly struct Elu : IActivation
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Value(Vector<float> x)
    {
        var negative = Vector.MinNative(x, Vector<float>.Zero);
        var (power, excess) = Exponential(negative);
        return Vector.MultiplyAddEstimate(power, excess, power - Vector<float>.One + (x - negative));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Slope(Vector<float> x)
    {
        var (power, excess) = Exponential(Vector.MinNative(x, Vector<float>.Zero));
        return Vector.MultiplyAddEstimate(power, excess, power);
    }

    public static void Export(OnnxGraph graph) => graph.Apply("Elu");

    /// <summary>
    /// eˣ = Power · (1 + Excess) to 2e-7 for x ≤ 0, where Power = 2ⁿ, and Excess is a polynomial in x/ln 2 − n.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<float> Power, Vector<float> Excess) Exponential(Vector<float> x)
    {
        // Adding 1.5·2²³ rounds to a whole number, and leaves it in the low bits together with the exponent's bias.
        var rounder = new Vector<float>(12582912f + 127);
        var exponent = Vector.MaxNative(x * 1.44269504f, new Vector<float>(-60));
        var rounded = exponent + rounder;
        var r = exponent - (rounded - rounder);
        var sum = Vector.MultiplyAddEstimate(r, new Vector<float>(1.32647272e-3f), new Vector<float>(9.67151264e-3f));
        sum = Vector.MultiplyAddEstimate(r, sum, new Vector<float>(5.55073374e-2f));
        sum = Vector.MultiplyAddEstimate(r, sum, new Vector<float>(2.40222421e-1f));
        sum = Vector.MultiplyAddEstimate(r, sum, new Vector<float>(6.93146978e-1f));
        return (Vector.AsVectorSingle(Vector.AsVectorInt32(rounded) << 23), r * sum);
    }
}

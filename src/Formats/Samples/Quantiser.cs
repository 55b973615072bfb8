using System.Runtime.CompilerServices;

namespace BciPipeline.Formats.Samples;

/// <summary>Stores a channel as 16-bit integers, over a symmetric range of whole microvolts that no sample reaches.</summary>
internal readonly record struct Quantiser(double Range)
{
    public const short Steps = short.MaxValue;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Quantiser For(float[] microvolts)
    {
        var largest = 0f;
        foreach (var value in microvolts)
        {
            largest = Math.Abs(value) > largest ? Math.Abs(value) : largest;
        }

        return new(Math.Ceiling(largest * 1.01) + 1);
    }

    /// <summary>A missing sample (NaN) becomes the most negative value, as GDF has it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Store(ReadOnlySpan<float> microvolts, Span<short> destination)
    {
        var scale = Steps / Range;
        for (var i = 0; i < microvolts.Length; i++)
        {
            destination[i] = float.IsNaN(microvolts[i]) ? short.MinValue : (short)Math.Round(microvolts[i] * scale);
        }
    }
}

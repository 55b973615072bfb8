using System.Runtime.InteropServices;
using BciPipeline.Formats.Samples;

namespace BciPipeline.Formats.Arrays;

/// <summary>An array of numbers. A large one stays in its file until it is read, so the file must still be open then.</summary>
public sealed class NumberArray : ArrayValue
{
    /// <summary>The most numbers that <see cref="ToDoubles"/> holds in memory.</summary>
    private const int MaximumHeld = 1 << 28;

    internal NumberArray(string className, IReadOnlyList<int> shape, StoredNumbers real, StoredNumbers? imaginary = null)
        : base(className, shape) => (Real, Imaginary) = (real, imaginary);

    /// <summary>Whether the last axis varies fastest, as is usual in NumPy.</summary>
    public bool IsRowMajor { get; internal init; }

    internal static NumberArray Empty { get; } = Of<double>([], 0, 0);

    internal StoredNumbers Real { get; }

    internal StoredNumbers? Imaginary { get; }

    /// <summary>An array to be written, from values in column-major order; with no <paramref name="shape"/>, a column.</summary>
    public static NumberArray Of<T>(ReadOnlySpan<T> values, params int[] shape)
        where T : unmanaged
    {
        var type = default(T) switch
        {
            double => SampleType.Float64,
            float => SampleType.Float32,
            int => SampleType.Int32,
            short => SampleType.Int16,
            byte => SampleType.UInt8,
            _ => throw new NotSupportedException($"Arrays of {typeof(T).Name} cannot be written."),
        };
        shape = shape.Length == 0 ? [values.Length, 1] : shape;
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, CountOf(shape));
        return new(
            ClassOf(type), shape, new(new MemoryBytes("", MemoryMarshal.AsBytes(values).ToArray()), 0, values.Length, type));
    }

    public static NumberArray Of(double value) => Of([value], 1, 1);

    /// <summary>All values in the order stored; of complex ones, the real parts.</summary>
    public double[] ToDoubles()
    {
        Limits.Check(Real.Path, Count, MaximumHeld, "numbers in an array that is read whole");
        var values = GC.AllocateUninitializedArray<double>((int)Count);
        Real.Decode(0, values);
        return values;
    }

    public override IReadOnlyList<string> ToTexts()
    {
        Limits.Check(Real.Path, Count, Limits.Events, "labels");
        return Array.ConvertAll(ToDoubles(), value => value.ToString("R"));
    }

    internal static string ClassOf(SampleType type) => type switch
    {
        SampleType.Float64 => "double",
        SampleType.Float32 => "single",
        _ => type.ToString().ToLowerInvariant(),
    };
}

using BciPipeline.Formats.Samples;

namespace BciPipeline.Formats.Mat;

/// <summary>The codes of MATLAB's level 5 format (MathWorks, "MAT-File Format"), which v6 and v7 share.</summary>
internal static class Mat5Format
{
    public const int HeaderBytes = 128, DescriptionBytes = 116, TagBytes = 8;

    // The types of data elements that are no plain numbers.
    public const uint Matrix = 14, Compressed = 15, Utf8 = 16, Utf16 = 17, Utf32 = 18;

    public const uint ComplexFlag = 0x800, LogicalFlag = 0x200;

    /// <summary>By the code in an array's flags.</summary>
    public static readonly string[] Classes =
    [
        "", "cell", "struct", "object", "char", "sparse", "double", "single", "int8", "uint8", "int16", "uint16", "int32",
        "uint32",
        "int64", "uint64", "function_handle", "opaque",
    ];

    /// <summary>By the code in an element's tag.</summary>
    public static readonly SampleType?[] Types =
    [
        null, SampleType.Int8, SampleType.UInt8, SampleType.Int16, SampleType.UInt16, SampleType.Int32, SampleType.UInt32,
        SampleType.Float32, null, SampleType.Float64, null, null, SampleType.Int64, SampleType.UInt64, null, null,
        SampleType.UInt8, SampleType.UInt16, SampleType.UInt32,
    ];

    /// <summary>Elements start on multiples of 8 bytes.</summary>
    public static long Padded(long bytes) => (bytes + 7) & ~7L;
}

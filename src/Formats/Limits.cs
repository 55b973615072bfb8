namespace BciPipeline.Formats;

/// <summary>Sizes far above real data. A file that declares more is refused before anything is allocated for it.</summary>
public static class Limits
{
    public const int Channels = 8192;
    public const int Events = 5_000_000;

    /// <summary>Bytes of one array, and of one variable or archive entry once it is decompressed.</summary>
    public const long ArrayBytes = 16L << 30;

    /// <summary>Levels of cells and structs within each other.</summary>
    public const int Nesting = 64;

    /// <summary>Cells, fields and variables in one file.</summary>
    public const int Values = 2_000_000;

    /// <summary>Bytes of a table or another text that is read whole.</summary>
    public const int TextBytes = 256 << 20;

    internal static void Check(string path, double declared, long limit, string what)
    {
        if (declared > limit)
        {
            throw new FileFormatException(
                path, $"it declares {declared:N0} {what}, and the limit is {limit:N0}. If it is not damaged, split it.");
        }
    }
}

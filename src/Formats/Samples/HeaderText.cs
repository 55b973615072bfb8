using System.Text;
using System.Text.Unicode;

namespace BciPipeline.Formats.Samples;

internal static class HeaderText
{
    /// <summary>UTF-8 where the bytes are valid as such, else Latin-1, in which every byte is a letter.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) =>
        (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes);

    /// <summary>A field of fixed width, padded with spaces or ended by a zero.</summary>
    public static string Field(ReadOnlySpan<byte> bytes) =>
        Decode(bytes.IndexOf((byte)0) is >= 0 and var end ? bytes[..end] : bytes).Trim();
}

using System.Text;
using System.Text.Unicode;

namespace BciPipeline.Common;

/// <summary>Reads text however an editor or a spreadsheet saved it.</summary>
public static class TextDecoding
{
    /// <summary>Decodes by the byte-order mark, else as UTF-16 if it looks so, else as UTF-8, else as Windows-1252.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        var encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, _, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, ..] => Encoding.BigEndianUnicode,
            _ when Utf8.IsValid(bytes) => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };
        return encoding.GetString(bytes).TrimStart('\uFEFF');
    }
}

using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace BciPipeline.Common;

/// <summary>Reads text however an editor or a spreadsheet saved it.</summary>
public static class TextDecoding
{
    /// <summary>Decodes by the byte-order mark, else as UTF-16 if it looks so, else as UTF-8, else as Windows-1252.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) => (bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(bytes),
        [0xFF, 0xFE, ..] or [not 0, 0, _, 0, ..] => Encoding.Unicode.GetString(bytes),
        [0xFE, 0xFF, ..] or [0, not 0, 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
        _ when Utf8.IsValid(bytes) => Encoding.UTF8.GetString(bytes),
        _ => DecodeLegacy(bytes),
    }).TrimStart('\uFEFF');

    /// <summary>A few stray bytes, as another editor leaves them in a UTF-8 file, must not garble its other accents.</summary>
    private static string DecodeLegacy(ReadOnlySpan<byte> bytes)
    {
        var legacy = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        var (mixed, accents, strays) = (new StringBuilder(), 0, 0);
        for (var rest = bytes; !rest.IsEmpty;)
        {
            var isValid = Rune.DecodeFromUtf8(rest, out var rune, out var length) == OperationStatus.Done;
            mixed.Append(isValid ? rune.ToString() : legacy.GetString(rest[..length]));

            // From U+0530 to U+07FF lie pairs that Windows-1252 writes in ordinary text, such as ß before a closing quote.
            accents += isValid && rune.Value is (>= 0x80 and < 0x530) or >= 0x800 ? 1 : 0;
            strays += isValid ? 0 : 1;
            rest = rest[length..];
        }

        return accents >= strays ? mixed.ToString() : legacy.GetString(bytes);
    }
}

using BciPipeline.Common;
using BciPipeline.Formats.Samples;

namespace BciPipeline.Formats.BrainVision;

/// <summary>A BrainVision header or marker file: lines of <c>key=value</c> under titles in brackets.</summary>
internal sealed class BrainVisionText
{
    private readonly List<(string Section, string Key, string Value)> _entries = [];

    public BrainVisionText(string path)
    {
        using var file = new BinaryFile(Path = path);
        Limits.Check(path, file.Length, Limits.TextBytes, "bytes of text");
        var bytes = file.Read(0, (int)file.Length, "its text");
        if (!Recognises(bytes))
        {
            throw new FileFormatException(
                path, FileKinds.Impostor(bytes.AsSpan(0, Math.Min(bytes.Length, 512))) ?? "this is no BrainVision text file.");
        }

        var section = "";
        foreach (var line in TextDecoding.Decode(bytes).Split('\n', StringSplitOptions.TrimEntries))
        {
            if (line is ['[', .. var title, ']'])
            {
                section = title.ToUpperInvariant();
            }
            else if (line is not [';', ..] && line.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, var value])
            {
                _entries.Add((section, key.ToUpperInvariant(), value));
            }
        }
    }

    public string Path { get; }

    /// <summary>A value outside the free text of the comment; null if it is absent or empty.</summary>
    public string? this[string key] =>
        _entries.Find(entry => entry.Key.Equals(key, StringComparison.OrdinalIgnoreCase) && entry.Section != "COMMENT")
            .Value is [_, ..] value ? value : null;

    public static bool Recognises(ReadOnlySpan<byte> head)
    {
        var text = head is [0xEF, 0xBB, 0xBF, .. var rest] ? rest : head;
        return text.StartsWith("Brain Vision "u8) || text.StartsWith("BrainVision "u8);
    }

    /// <summary>The values of a section, each split at its commas. <c>\1</c> stands for a comma within a field.</summary>
    public List<string[]> Rows(string section) =>
    [
        .. _entries.Where(entry => entry.Section.Equals(section, StringComparison.OrdinalIgnoreCase))
            .Select(entry => Array.ConvertAll(entry.Value.Split(','), field => field.Replace(@"\1", ","))),
    ];

    public double Number(string? text, string what) => double.TryParse(text, out var number) && double.IsFinite(number)
        ? number
        : throw FileFormatException.Damaged(Path, $"it does not give {what} as a number");
}

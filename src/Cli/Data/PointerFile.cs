using System.Text.RegularExpressions;
using BciPipeline.Common;
using BciPipeline.Datasets.Versioning;
using BciPipeline.Engine.Manifests;
using BciPipeline.Tracking.Runs;

namespace BciPipeline.Cli.Data;

/// <summary>Reads and writes <c>.dvc</c> files.</summary>
internal static class PointerFile
{
    // What YAML would not read as plain text.
    private const string OtherType = @"^([-+\d._eE]+|0[xob]\w+|(?i:true|false|null|\.inf|\.nan)|~|=|<<)$";
    private const string Syntax = @"^[\s\-?:,\[\]{}#&*!|>'""%@`]|: | #|[:\s]$";

    /// <summary>The pointers under the working folder, hidden folders aside.</summary>
    public static List<string> FindAll() =>
    [
        .. Directory.EnumerateFiles(
            ".", $"*{Pin.Extension}", new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 16 })
            .Select(path => Path.GetRelativePath(".", path)).Order(NaturalOrder.Instance),
    ];

    public static List<Pin> Read(string path) => Entries(path).ConvertAll(entry => ToPin(path, entry));

    /// <summary>Changes only the hash and the counts of an entry that is there, so that its comments and notes stay.</summary>
    public static void Write(Pin pin)
    {
        (string Key, object? Value)[] values = [("md5", pin.Md5), ("size", pin.Size), ("nfiles", pin.Files)];
        if (!File.Exists(pin.Pointer))
        {
            var counts = string.Concat(
                values.Where(each => each.Value is not null).Select(each => $"{each.Key}: {each.Value}\n  "));
            AtomicFile.WriteText(pin.Pointer, $"outs:\n- {counts}hash: md5\n  path: {Scalar(pin.Path)}\n");
            return;
        }

        var entry = Entries(pin.Pointer).First(each => ToPin(pin.Pointer, each).Path == pin.Path);
        var lines = TextDecoding.Decode(File.ReadAllBytes(pin.Pointer)).Split('\n');
        foreach (var (key, value) in values)
        {
            if (Find(entry, key)?.Origin.Line - 1 is { } line)
            {
                lines[line] = Regex.Replace(lines[line], $@"(?<=\b{key}\W+)\w[\w.]*", $"{value ?? 1}");
            }
        }

        AtomicFile.WriteText(pin.Pointer, string.Join('\n', lines));
    }

    private static List<MapNode> Entries(string path)
    {
        var root = File.Exists(path) ? YamlReader.ReadFile(path) : throw new InputException($"{path}: there is no such pointer.");
        return Find(root, "outs") is ListNode { Items: [_, ..] items } && items.All(item => item is MapNode)
            ? [.. items.Cast<MapNode>()]
            : throw root.Origin.Error(
                "this is no DVC pointer, which lists its data under 'outs'. Restore it, or delete it and add the data again.");
    }

    private static Pin ToPin(string path, MapNode entry)
    {
        string? Text(string key) => (Find(entry, key) as TextNode)?.Text;
        return (Text("path"), Text("md5"), Text("hash")) switch
        {
            ({ } data, { } md5, "md5") => new Pin(
                path, data, md5, long.TryParse(Text("size"), out var size) ? size : null,
                int.TryParse(Text("nfiles"), out var files) ? files : null).Checked(),
            (not null, not null, null) =>
                throw entry.Origin.Error("DVC 2 wrote this pointer. Convert it with `dvc cache migrate --dvc-files`."),
            _ => throw entry.Origin.Error(
                "an entry needs 'path', 'md5' and 'hash: md5'. Restore the file, or delete it and add the data again."),
        };
    }

    private static Node? Find(Node node, string key) =>
        (node as MapNode)?.Entries.FirstOrDefault(entry => entry.Key.Text == key).Value;

    /// <summary>Quoted, as DVC does it, where YAML would read a number, a date or anything else than this text.</summary>
    private static string Scalar(string text) =>
        text.Any(char.IsControl) ? Quoting.Quote(text)
        : Regex.IsMatch(text, $"{OtherType}|{Syntax}") ? $"'{text.Replace("'", "''")}'"
        : text;
}

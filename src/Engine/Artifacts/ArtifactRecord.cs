using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using BciPipeline.Common;

namespace BciPipeline.Engine.Artifacts;

public sealed record StoredFile(string Name, long Size, string Hash);

/// <summary>The content of <c>artifact.json</c>.</summary>
/// <param name="Seconds">How long the unit took.</param>
public sealed record ArtifactRecord(
    Recipe Recipe, IReadOnlyList<StoredFile> Files, IReadOnlyList<string> Notices, double Seconds, string ToolVersion)
{
    public const string FileName = "artifact.json";
    private const int Format = 1;

    private static ReadOnlySpan<byte> ChecksumMarker => ",\n  \"checksum\""u8;

    /// <summary>Reads a record, or gives null if it is damaged.</summary>
    public static ArtifactRecord? Parse(byte[] bytes, string path)
    {
        try
        {
            using var document = JsonDocument.Parse(bytes);
            var root = document.RootElement;
            var end = bytes.AsSpan().LastIndexOf(ChecksumMarker);
            var intact = end > 0 && root.GetProperty("checksum").ValueEquals(Fingerprint.Of(bytes.AsSpan(0, end)));
            var format = root.GetProperty("format").GetInt32();
            return format > Format
                ? throw new InputException($"{path}: artifact format {format} comes from a newer bci-pipeline; this one reads "
                    + $"format {Format}. Upgrade it, or use another --workspace.")
                : intact ? FromJson(root) : null;
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            return null;
        }
    }

    public byte[] ToBytes()
    {
        var buffer = new ArrayBufferWriter<byte>();
        var options = new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using var json = new Utf8JsonWriter(buffer, options);
        json.WriteStartObject();
        json.WriteNumber("format", Format);
        json.WriteString("id", Recipe.Id);
        json.WriteString("stage", Recipe.Stage);
        json.WriteString("kind", Recipe.Kind);
        json.WriteNumber("code_version", Recipe.CodeVersion);
        json.WriteString("name", Recipe.Name);
        json.WritePropertyName("settings");
        json.WriteRawValue(Encoding.UTF8.GetBytes(Recipe.Settings), skipInputValidation: true);
        WriteTexts(json, "inputs", Recipe.Inputs);
        json.WriteStartObject("files");
        foreach (var file in Files)
        {
            json.WriteStartObject(file.Name);
            json.WriteNumber("size", file.Size);
            json.WriteString("xxh128", file.Hash);
            json.WriteEndObject();
        }

        json.WriteEndObject();
        WriteTexts(json, "notices", Notices);
        json.WriteNumber("seconds", Math.Round(Seconds, 4));
        json.WriteString("tool_version", ToolVersion);
        json.Flush();
        json.WriteString("checksum", Fingerprint.Of(buffer.WrittenSpan));
        json.WriteEndObject();
        json.Flush();
        return [.. buffer.WrittenSpan, (byte)'\n'];
    }

    private static ArtifactRecord FromJson(JsonElement root)
    {
        List<StoredFile> files = [];
        foreach (var file in root.GetProperty("files").EnumerateObject())
        {
            files.Add(Path.GetFileName(file.Name) == file.Name
                ? new(file.Name, file.Value.GetProperty("size").GetInt64(), Text(file.Value, "xxh128"))
                : throw new FormatException("A file lies outside the artifact."));
        }

        var recipe = new Recipe(
            Text(root, "stage"), Text(root, "kind"), root.GetProperty("code_version").GetInt32(), Text(root, "name"),
            root.GetProperty("settings").GetRawText(), Texts(root, "inputs"));
        return new(recipe, files, Texts(root, "notices"), root.GetProperty("seconds").GetDouble(), Text(root, "tool_version"));
    }

    private static string Text(JsonElement parent, string name) => parent.GetProperty(name).GetString() ?? "";

    private static List<string> Texts(JsonElement parent, string name)
    {
        List<string> texts = [];
        foreach (var item in parent.GetProperty(name).EnumerateArray())
        {
            texts.Add(item.GetString() ?? "");
        }

        return texts;
    }

    private static void WriteTexts(Utf8JsonWriter json, string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (var text in texts)
        {
            json.WriteStringValue(text);
        }

        json.WriteEndArray();
    }
}

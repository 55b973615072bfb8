using System.Text.Json;
using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Manifests;
using BciPipeline.Stages.Ingest;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Models;

/// <summary>
/// A method fitted on a whole cohort, as one JSON file. The checksum covers the values and not their layout, so a file whose
/// line ends or indentation were changed still opens.
/// </summary>
/// <param name="Settings">The method's, with channels and rate settled.</param>
/// <param name="Subjects">How many it was fitted on.</param>
/// <param name="Weights">Laid out as <paramref name="Kind"/> likes.</param>
public sealed record ExportedModel(
    IModelKind Kind, string Method, IReadOnlyList<string> Classes, Settings Settings,
        int Subjects, bool IsSimulated, JsonNode Weights)
{
    private const string Format = "bci-pipeline-model";
    private const int FormatVersion = 1;

    /// <summary>
    /// The keys that say how the study read its files. A new recording is read in the same way, unless it is told otherwise.
    /// </summary>
    public static IReadOnlyList<Setting> FileKeys { get; } =
        [IngestSettings.Unit, IngestSettings.Events, IngestSettings.CueOffset, .. OwnFileSettings.Reading];

    /// <summary>The values of <see cref="FileKeys"/> to store beside <see cref="Settings"/>. Loading merges the two.</summary>
    public Settings Files { private get; init; } = Settings.None;

    public void Save(string path)
    {
        var model = new JsonObject
        {
            ["kind"] = Kind.Name,
            ["method"] = Method,
            ["classes"] = Classes.ToJsonArray(),
            ["subjects"] = Subjects,
            ["simulated"] = IsSimulated,
            ["settings"] = JsonNode.Parse(Settings.ToJson()),
            ["files"] = JsonNode.Parse(Files.ToJson()),
            ["weights"] = Weights.DeepClone(),
        };
        var file = new JsonObject
        {
            ["format"] = Format,
            ["format_version"] = FormatVersion,
            ["tool_version"] = Tool.Version,
            ["checksum"] = Checksum(model),
            ["model"] = model,
        };
        AtomicFile.WriteText(path, file.ToJsonString() + "\n");
    }

    /// <param name="overrides">Values for any of the <see cref="FileKeys"/>.</param>
    /// <exception cref="InputException">The file is missing, damaged, no model, or from a later release.</exception>
    public static ExportedModel Load(string path, params IReadOnlyList<(string Key, Node Value)> overrides)
    {
        var file = Parse(path);
        if (file["format_version"]?.ToJsonString() is var version && version != $"{FormatVersion}")
        {
            throw new InputException($"{path} is a model of format {version}, written by {Tool.Name} {file["tool_version"]}. "
                + $"This is {Tool.Version}, which reads format {FormatVersion}. Update the tool.");
        }

        if (file["model"] is not JsonObject model || $"{file["checksum"]}" != Checksum(model))
        {
            throw Damaged(path, "its checksum does not match");
        }

        var kind = ModelKinds.All.FirstOrDefault(kind => kind.Name == (string?)model["kind"])
            ?? throw new InputException(
                $"{path} is a model of kind '{model["kind"]}', which {Tool.Version} lacks. Update the tool.");
        return new(
            kind,
            (string)model["method"]!,
            model["classes"].ToTexts(),
            ReadSettings(model, new Origin(path), overrides),
            (int)model["subjects"]!,
            (bool)model["simulated"]!,
            model["weights"]!);
    }

    private static JsonObject Parse(string path)
    {
        var text = File.Exists(path)
            ? TextDecoding.Decode(File.ReadAllBytes(path))
            : throw new InputException($"{path}: no such model. Write one with '{Tool.Name} export'.");
        try
        {
            return text.Contains($"\"{Format}\"") && JsonNode.Parse(text) is JsonObject file && $"{file["format"]}" == Format
                ? file
                : throw new InputException($"{path} is not a model. Name first a file that '{Tool.Name} export' wrote.");
        }
        catch (Exception error) when (error is JsonException or ArgumentException)
        {
            throw Damaged(path, "it is cut short or garbled");
        }
    }

    private static Settings ReadSettings(JsonObject model, Origin origin, IReadOnlyList<(string Key, Node Value)> overrides)
    {
        Dictionary<string, Node> values = [];
        foreach (var (key, value) in model["settings"]!.AsObject().Concat(model["files"]?.AsObject() ?? []))
        {
            values[key] = ToNode(value, origin);
        }

        foreach (var (key, value) in overrides)
        {
            values[ValueKind.Choice(FileKeys, each => each.Key).Parse(new TextNode(value.Origin, key), "the key").Key] = value;
        }

        var map = new MapNode(origin, [.. values.Select(entry => (new TextNode(origin, entry.Key), entry.Value))]);
        return ValueKind.Record(Families.Settings).Parse(map, "the model's settings");
    }

    private static string Checksum(JsonObject model) => Fingerprint.OfText(model.ToJsonString());

    private static InputException Damaged(string path, string fault) =>
        new($"{path} is damaged: {fault}. Copy or export it again.");

    private static Node ToNode(JsonNode? json, Origin origin) => json switch
    {
        null => new NullNode(origin),
        JsonArray list => new ListNode(origin, [.. list.Select(item => ToNode(item, origin))]),
        JsonObject map =>
            new MapNode(origin, [.. map.Select(entry => (new TextNode(origin, entry.Key), ToNode(entry.Value, origin)))]),
        _ => new TextNode(origin, json.ToString()),
    };
}

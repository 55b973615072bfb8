using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using BciPipeline.Common;

namespace BciPipeline.Engine.Manifests;

/// <summary>The values that a setting takes.</summary>
/// <param name="Parse">Reads a node, or throws an error that names the given key.</param>
/// <param name="Format">Gives canonical JSON: equal values, however they were typed, give equal text.</param>
/// <param name="IsList">Whether a list is one value. Otherwise a list is a grid.</param>
public sealed record ValueKind<T>(Func<Node, string, T> Parse, Func<T, string> Format, Func<JsonObject> Schema, bool IsList = false);

public static class ValueKind
{
    public static ValueKind<string> Text { get; } = Scalar("text", "string", text => (true, text), Quote);

    public static ValueKind<bool> Flag { get; } = Scalar("true or false", "boolean", ParseFlag, flag => flag ? "true" : "false");

    /// <summary>A file or folder. A relative one is looked for beside the manifest, then in the current folder.</summary>
    public static ValueKind<string> Path { get; } = Text with { Parse = (node, key) => Locate(Text.Parse(node, key), node.Origin) };

    public static ValueKind<int> Integer(int minimum = 0, int maximum = int.MaxValue) => Scalar(
        maximum == int.MaxValue ? $"a whole number of at least {minimum}" : $"a whole number from {minimum} to {maximum}",
        "integer",
        text => (int.TryParse(text, out var value) && value >= minimum && value <= maximum, value),
        value => value.ToString());

    public static ValueKind<double> Number(double minimum = double.MinValue, double maximum = double.MaxValue) => Scalar(
        maximum < double.MaxValue ? $"a number from {minimum} to {maximum}"
            : minimum > double.MinValue ? $"a number of at least {minimum}" : "a number",
        "number",
        text => (double.TryParse(text, NumberStyles.Float, null, out var value) && value >= minimum && value <= maximum, value),
        value => value.ToString("R"));

    /// <summary>One of <paramref name="names"/>, typed in any letter case.</summary>
    public static ValueKind<string> Choice(params IReadOnlyList<string> names) => Choice(names, name => name);

    /// <summary>A member of an enumeration, spelt in lower case with hyphens: <c>ZeroPhase</c> is <c>zero-phase</c>.</summary>
    public static ValueKind<T> Choice<T>()
        where T : struct, Enum => Choice(Enum.GetValues<T>(), value => JsonNamingPolicy.KebabCaseLower.ConvertName($"{value}"));

    /// <summary>One of <paramref name="options"/>, by its name.</summary>
    public static ValueKind<T> Choice<T>(IReadOnlyList<T> options, Func<T, string> nameOf) => new(
        (node, key) =>
        {
            var typed = Text.Parse(node, key);
            foreach (var option in options.Where(option => nameOf(option).Equals(typed, StringComparison.OrdinalIgnoreCase)))
            {
                return option;
            }

            var names = options.Select(nameOf).ToList();
            throw node.Origin.Error(
                $"{key} cannot be '{typed}'. Did you mean '{Spelling.Nearest(typed, names)}'? It takes {string.Join(", ", names)}.");
        },
        option => Quote(nameOf(option)),
        () => new() { ["enum"] = new JsonArray([.. options.Select(option => (JsonNode)nameOf(option))]) });

    /// <summary>A list; a single item may stand for a list of one.</summary>
    public static ValueKind<IReadOnlyList<T>> ListOf<T>(ValueKind<T> item) => new(
        (node, key) => [.. (node is ListNode list ? list.Items : [node]).Select(each => item.Parse(each, key))],
        items => $"[{string.Join(", ", items.Select(item.Format))}]",
        () => OneOrList(item.Schema),
        IsList: true);

    /// <summary>A map whose keys the user chooses, in the order written.</summary>
    public static ValueKind<IReadOnlyList<KeyValuePair<string, T>>> MapOf<T>(ValueKind<T> value) => new(
        (node, key) => [.. Map(node, key).Entries.Select(
            entry => KeyValuePair.Create(entry.Key.Text, value.Parse(entry.Value, $"{key}.{entry.Key.Text}")))],
        entries => $"{{{string.Join(", ", entries.Select(entry => $"{Quote(entry.Key)}: {value.Format(entry.Value)}"))}}}",
        () => new() { ["type"] = "object", ["additionalProperties"] = value.Schema() });

    /// <summary>A map with the given <paramref name="fields"/>, whose keys have no dots.</summary>
    public static ValueKind<Settings> Record(params IReadOnlyList<Setting> fields) => new(
        (node, key) => Map(node, key).Entries.Where(entry => entry.Value is not NullNode).Aggregate(
            Settings.At(node.Origin),
            (record, entry) => record.Assign(Choice(fields, field => field.Key).Parse(entry.Key, $"a key of {key}"), entry.Value))
            .Only(fields),
        record => record.ToJson(),
        () => ManifestSchema.Describe(fields, withGrids: false));

    public static string Quote(string text) => $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    internal static JsonObject OneOrList(Func<JsonObject> schema) =>
        new() { ["anyOf"] = new JsonArray(schema(), new JsonObject { ["type"] = "array", ["items"] = schema() }) };

    private static ValueKind<T> Scalar<T>(string expected, string type, Func<string, (bool, T)> parse, Func<T, string> format) => new(
        (node, key) => node is TextNode text && parse(text.Text) is (true, var value)
            ? value
            : throw node.Origin.Error($"{key} takes {expected}, not {node.Description}.{CommaHint(node)}"),
        format,
        () => new() { ["type"] = type == "string" ? new JsonArray("string", "number") : type });

    private static string CommaHint(Node node) => node is TextNode { Text: var text } && text.AsSpan().ContainsAny(',', ';')
        ? " Write decimals with a point, as in 0.5, and lists in brackets with commas, as in [4, 8]."
        : "";

    private static (bool, bool) ParseFlag(string text) => text.ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "ON" => (true, true),
        "FALSE" or "NO" or "OFF" => (true, false),
        _ => (false, false),
    };

    private static MapNode Map(Node node, string key) =>
        node as MapNode ?? throw node.Origin.Error($"{key} takes a map such as {{ name: value }}, not {node.Description}.");

    private static string Locate(string path, Origin origin)
    {
        if (path.StartsWith("~/", StringComparison.Ordinal))
        {
            return System.IO.Path.Join(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), path[2..]);
        }

        var beside = System.IO.Path.Combine(origin.Folder ?? "", path);
        return System.IO.Path.Exists(beside) ? beside : path;
    }
}

using BciPipeline.Common;

namespace BciPipeline.Engine.Manifests;

/// <summary>A study as its YAML files and the command line describe it, checked in full.</summary>
/// <param name="Points">One set of values for each point of the grid. Study-wide settings are the same in all.</param>
public sealed record Manifest(string Path, IReadOnlyList<Settings> Points)
{
    internal const string Extends = "extends";
    internal const string Methods = "methods";

    /// <summary>The keys that were laid over a first file, by a file that extends it or by the command line.</summary>
    public IReadOnlyList<string> Overridden { get; init; } = [];

    internal static IEnumerable<string> OwnKeys => [Extends, Methods];

    /// <param name="overrides">Dotted keys with values that replace those of the files.</param>
    /// <param name="libraryFolder">Where a manifest is looked for if it is named without being a file.</param>
    public static Manifest Load(
        string path, IReadOnlyList<Setting> known, IEnumerable<(string Key, Node Value)> overrides, string? libraryFolder = null)
    {
        path = Find(path, folder: "", libraryFolder) ?? throw NotFound(path, libraryFolder);
        var grid = new Grid(known);
        var files = ReadWithAncestors(path, libraryFolder, descendants: []);
        var shared = files.SelectMany(file => grid.Flatten(WithoutOwnKeys(file))).ToList();
        var forced = overrides
            .SelectMany(each => grid.Flatten(new MapNode(each.Value.Origin, [(new(each.Value.Origin, each.Key), each.Value)])))
            .ToList();
        var methods = files.Select(file => Own(file, Methods)).LastOrDefault(node => node is not null);
        var points = MethodLayers(methods, grid, known)
            .SelectMany(layer => grid.Expand(Settings.At(new Origin(path)), [.. shared, .. layer, .. forced]));
        return new(path, [.. points.DistinctBy(point => point.ToJson())])
        {
            Overridden = [.. files.Skip(1).SelectMany(file => grid.Flatten(WithoutOwnKeys(file))).Concat(forced).Select(each => each.Key)],
        };
    }

    /// <summary>Splits the argument of <c>--set key=value</c>, whose value is YAML.</summary>
    public static (string Key, Node Value) ParseOverride(string argument) => argument.Split('=', 2) is [{ Length: > 0 } key, var value]
        ? (key, YamlReader.ReadArgument(value, $"--set {key}"))
        : throw new InputException($"--set {argument}: expected key=value, as in --set adapt.repeats=5.");

    /// <summary>One self-contained manifest that gives the same points. It is JSON in YAML, so any text stays text.</summary>
    public string ToYaml()
    {
        var entries = Points.Select(point => point.Entries.ToList()).ToList();
        var shared = entries[0].Where(entry => entries.All(other => other.Contains(entry))).ToList();
        var lines = shared.Select(Line).ToList();
        if (Points.Count > 1)
        {
            lines.Add($"{Methods}:");
            lines.AddRange(entries.Select(point => $"  - {{ {string.Join(", ", point.Except(shared).Select(Line))} }}"));
        }

        return string.Join('\n', lines) + "\n";

        static string Line(KeyValuePair<string, string> entry) => $"{entry.Key}: {entry.Value}";
    }

    private static List<MapNode> ReadWithAncestors(string path, string? libraryFolder, IReadOnlyList<string> descendants)
    {
        var root = YamlReader.ReadFile(path);
        var map = root as MapNode ?? throw root.Origin.Error(root is NullNode
            ? "the manifest is empty. Write one with 'bci-pipeline init'."
            : "a manifest is a map with a section for each stage, such as 'ingest:'. Start a title or comment with '#'.");
        List<MapNode> files = [];
        string[] lineage = [.. descendants, System.IO.Path.GetFullPath(path)];
        if (Own(map, Extends) is { } extends and not NullNode)
        {
            foreach (var name in ValueKind.ListOf(ValueKind.Text).Parse(extends, Extends))
            {
                var parent = Find(name, System.IO.Path.GetDirectoryName(path)!, libraryFolder)
                    ?? throw extends.Origin.Error($"there is no manifest '{name}' to extend. Its path starts from this file's folder.");
                files.AddRange(lineage.Contains(System.IO.Path.GetFullPath(parent))
                    ? throw extends.Origin.Error($"extending '{name}' leads back to this file. Remove one 'extends'.")
                    : ReadWithAncestors(parent, libraryFolder, lineage));
            }
        }

        return [.. files, map];
    }

    private static IEnumerable<List<Assignment>> MethodLayers(Node? methods, Grid grid, IReadOnlyList<Setting> known)
    {
        if (methods is null or NullNode)
        {
            return [[]];
        }

        const string Form = $"{Methods} takes a list of maps, such as [{{ align.method: EA }}]. To pick methods by name, use --methods.";
        var items = methods is ListNode { Items.Count: > 0 } list ? list.Items : throw methods.Origin.Error(Form);
        return items.Select(item =>
        {
            var layer = grid.Flatten(item as MapNode ?? throw item.Origin.Error(Form)).ToList();
            return layer.Find(assignment => known.Any(setting => setting.StudyWide && assignment.Covers(setting.Key))) is { } wide
                ? throw wide.Value.Origin.Error($"{wide.Key} holds for the whole study. Move it out of '{Methods}'.")
                : layer;
        });
    }

    private static Node? Own(MapNode map, string key) =>
        map.Entries.FirstOrDefault(entry => entry.Key.Text.Equals(key, StringComparison.OrdinalIgnoreCase)).Value;

    private static MapNode WithoutOwnKeys(MapNode map) => map with
    {
        Entries = [.. map.Entries.Where(entry => !OwnKeys.Contains(entry.Key.Text, StringComparer.OrdinalIgnoreCase))],
    };

    private static string? Find(string name, string folder, string? libraryFolder)
    {
        string[] candidates = libraryFolder is null
            ? [System.IO.Path.Combine(folder, name)]
            : [System.IO.Path.Combine(folder, name), System.IO.Path.Combine(libraryFolder, name + ".yaml")];
        return Array.Find(candidates, File.Exists);
    }

    private static InputException NotFound(string path, string? libraryFolder)
    {
        var studies = Directory.Exists(libraryFolder)
            ? Directory.GetFiles(libraryFolder, "*.yaml").Select(System.IO.Path.GetFileNameWithoutExtension).Order(StringComparer.Ordinal)
            : null;
        return new($"{path}: no such manifest. Name a YAML file{(studies is null ? "" : $", or one of {string.Join(", ", studies)}")}.");
    }
}

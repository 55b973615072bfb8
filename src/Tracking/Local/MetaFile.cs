using BciPipeline.Common;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace BciPipeline.Tracking.Local;

/// <summary>
/// The YAML map that describes a folder of the store. MLflow rewrites it in its own style when a user edits a run.
/// </summary>
internal static class MetaFile
{
    public const string Name = "meta.yaml";

    /// <summary>The fields that are plain values; a null is left out.</summary>
    public static Dictionary<string, string> Read(string folder)
    {
        var (path, yaml) = (Path.Combine(folder, Name), new YamlStream());
        try
        {
            yaml.Load(new StringReader(File.ReadAllText(path)));
        }
        catch (YamlException error)
        {
            throw new InputException(
                $"{path}, line {error.Start.Line}: the file is damaged. Mend it or delete its folder.", error);
        }

        var fields = new Dictionary<string, string>();
        foreach (var (key, value) in yaml.Documents is [{ RootNode: YamlMappingNode map }] ? map : [])
        {
            if (value is YamlScalarNode { Value: { } text } and not { Style: ScalarStyle.Plain, Value: "null" })
            {
                fields[key.ToString()] = text;
            }
        }

        return fields;
    }

    public static string Uri(string folder)
    {
        var parts = folder.TrimStart('/').Split(Path.DirectorySeparatorChar);
        return "file:///" + string.Join(
            '/', Array.ConvertAll(parts, part => System.Uri.EscapeDataString(part).Replace("%3A", ":")));
    }
}

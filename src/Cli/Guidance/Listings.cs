using System.Text.Json.Nodes;
using BciPipeline.Cli.Data;
using BciPipeline.Cli.Running;
using BciPipeline.Common;
using BciPipeline.Engine.Manifests;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Cli.Guidance;

/// <summary>The tables of <c>list</c>, all drawn from the catalogues. The first row of each names its columns.</summary>
internal static class Listings
{
    private static readonly OrderedDictionary<string, Func<List<string[]>>> Tables = new()
    {
        ["studies"] = Studies,
        ["methods"] = Methods,
        ["datasets"] = DataCommands.Table,
        ["settings"] = Settings,
    };

    public static IReadOnlyList<string> Topics => [.. Tables.Keys];

    public static void Print(IReadOnlyList<string> topics, bool json)
    {
        if (json)
        {
            Console.WriteLine(new JsonObject(topics.Select(topic => KeyValuePair.Create(topic, (JsonNode?)AsJson(Tables[topic]())))).ToJsonString());
            return;
        }

        foreach (var topic in topics)
        {
            Console.Write(topic == topics[0] ? "" : "\n");
            TextTable.Print(Tables[topic]());
        }
    }

    private static JsonArray AsJson(List<string[]> table) => table.Skip(1).ToJsonArray(
        row => new JsonObject(table[0].Zip(row, (column, cell) => KeyValuePair.Create(column, (JsonNode?)cell))));

    private static List<string[]> Studies() =>
    [
        ["study", "summary"],
        .. Directory.GetFiles(ManifestSource.Library, "*.yaml").Order(StringComparer.Ordinal).Select(path => new[]
        {
            Path.GetFileNameWithoutExtension(path),
            Manifest.Load(path, Families.Settings, [], ManifestSource.Library).Points[0].GetOr(StudySettings.Description, ""),
        }),
    ];

    private static List<string[]> Methods() =>
    [
        ["key", "method", "source", "summary"],
        .. Families.All.SelectMany(family => family.Parts).DistinctBy(part => (part.Setting, part.Name))
            .Select(part => new[] { part.Setting.Key, part.Name, part.Citation, part.Summary }),
    ];

    private static List<string[]> Settings() =>
    [
        ["setting", "default", "summary"],
        .. Families.Settings.Select(setting => new[] { setting.Key, setting.DefaultJson?.Replace("\"", "") ?? "", setting.Summary }),
    ];
}

using System.Text.Json.Nodes;
using BciPipeline.Cli.Data;
using BciPipeline.Common;
using BciPipeline.Engine;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Stages;

namespace BciPipeline.Cli.Artifacts;

/// <summary>What a workspace holds, for people and as JSON.</summary>
internal static class ArtifactViews
{
    public static void List(Workspace workspace, string? stage, bool json)
    {
        var artifacts = InStageOrder(workspace.Store.All().Where(artifact => stage is null || artifact.Record.Recipe.Stage == stage));
        if (json)
        {
            Console.WriteLine(artifacts.ToJsonArray(RecordOf).ToJsonString());
        }
        else
        {
            PrintTable(artifacts);
        }
    }

    public static void Show(Workspace workspace, string id, bool json)
    {
        var folders = workspace.Store.Folders().ToLookup(folder => Path.GetFileName(folder));
        var artifact = Find(folders, id, workspace);
        var (ancestors, missing) = Lineage(artifact, folders);
        var rawFiles = ancestors.Append(artifact).Where(each => each.Has("sources.json"))
            .SelectMany(each => each.ReadJson("sources").ToArray(file => file.DeepClone())).ToList();
        if (json)
        {
            var shown = RecordOf(artifact);
            (shown["lineage"], shown["missing"]) = (ancestors.ToJsonArray(RecordOf), missing.ToJsonArray());
            shown["raw_files"] = rawFiles.ToJsonArray(file => file);
            Console.WriteLine(shown.ToJsonString());
            return;
        }

        TextTable.Print(
        [
            ["artifact", $"{artifact.Record.Recipe}"],
            ["id", artifact.Id],
            ["folder", artifact.Folder],
            ["made by", $"{Tool.Name} {artifact.Record.ToolVersion}, in {artifact.Record.Seconds:0.###} s"],
            .. JsonNode.Parse(artifact.Record.Recipe.Settings)!.AsObject().Select(entry => new[] { entry.Key, $"{entry.Value?.ToJsonString()}" }),
            .. artifact.Record.Files.Select(file => new[] { "file", $"{file.Name}, {Size(file.Size)}" }),
            .. artifact.Record.Notices.Select(notice => new[] { "notice", notice }),
            .. missing.Select(lost => new[] { "not in the workspace", lost }),
        ]);
        if (ancestors.Count > 0)
        {
            Console.WriteLine("\nMade from:");
            PrintTable(ancestors);
        }

        Console.WriteLine();
        TextTable.Print([["raw file", "xxh128"], .. rawFiles.Select(file => new[] { $"{file["file"]}", $"{file["xxh128"]}" })]);
    }

    public static string Size(long bytes) => bytes switch
    {
        >= 1_000_000_000 => $"{bytes / 1e9:F1} GB",
        >= 1_000_000 => $"{bytes / 1e6:F1} MB",
        _ => $"{bytes / 1e3:F1} kB",
    };

    private static Artifact Find(ILookup<string, string> folders, string id, Workspace workspace) =>
        folders.Where(each => each.Key.StartsWith(id, StringComparison.OrdinalIgnoreCase)).SelectMany(each => each).ToList() switch
        {
            [var folder] => ArtifactStore.Open(folder) ?? throw new InputException($"{folder} is damaged. Run its study again."),
            [] => throw new InputException($"{workspace.Root} holds no artifact '{id}'. See '{Tool.Name} artifacts list'."),
            var many => throw new InputException($"{many.Count} artifacts start with '{id}'. Give more of the id."),
        };

    private static (List<Artifact> Ancestors, List<string> Missing) Lineage(Artifact artifact, ILookup<string, string> folders)
    {
        var (found, missing, seen) = (new List<Artifact> { artifact }, new List<string>(), new HashSet<string>());
        for (var i = 0; i < found.Count; i++)
        {
            foreach (var input in found[i].Record.Recipe.Inputs.Where(seen.Add))
            {
                if (folders[input].Select(ArtifactStore.Open).FirstOrDefault() is { } ancestor)
                {
                    found.Add(ancestor);
                }
                else
                {
                    missing.Add(input);
                }
            }
        }

        return (InStageOrder(found.Skip(1)), missing);
    }

    private static List<Artifact> InStageOrder(IEnumerable<Artifact> artifacts) =>
    [
        .. artifacts.OrderBy(artifact => StageNames.Position(artifact.Record.Recipe.Stage))
            .ThenBy(artifact => artifact.Record.Recipe.Kind, StringComparer.Ordinal)
            .ThenBy(artifact => artifact.Record.Recipe.Name, NaturalOrder.Instance),
    ];

    private static void PrintTable(IEnumerable<Artifact> artifacts) => TextTable.Print(
    [
        ["id", "stage", "kind", "name", "size"],
        .. artifacts.Select(each => new[] { each.Id, each.Record.Recipe.Stage, each.Record.Recipe.Kind, each.Record.Recipe.Name, Size(each.Size) }),
    ]);

    private static JsonObject RecordOf(Artifact artifact)
    {
        var record = JsonNode.Parse(artifact.Record.ToBytes())!.AsObject();
        record["folder"] = artifact.Folder;
        return record;
    }
}

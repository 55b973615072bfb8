using System.Text.Json;
using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Engine.Artifacts;

namespace BciPipeline.Engine;

/// <summary>The artifacts that a command used when it last ran.</summary>
public sealed record StudyUse(string File, string Name, DateTime LastRun, IReadOnlyList<string> Artifacts);

/// <summary>Remembers, in <c>studies/</c>, which artifacts are in use, so that a clean-up can free the others.</summary>
public sealed class StudyLedger(Workspace workspace)
{
    private const int Format = 1;

    private readonly string _folder = workspace.Studies;

    /// <param name="command">The manifest and the options that change its work. A later run of the same replaces the entry.</param>
    public void Record(string name, string command, IEnumerable<string> artifacts) => AtomicFile.WriteText(
        Path.Combine(_folder, Fingerprint.OfText(command) + ".json"),
        new JsonObject { ["format"] = Format, ["name"] = name, ["artifacts"] = artifacts.ToJsonArray() }.ToJsonString());

    public IReadOnlyList<StudyUse> Read() =>
        Directory.Exists(_folder) ? [.. Directory.GetFiles(_folder, "*.json").Order(StringComparer.Ordinal).Select(Read)] : [];

    /// <summary>Takes over the entries of another workspace, without replacing any of its own.</summary>
    public void Import(StudyLedger other)
    {
        foreach (var use in other.Read())
        {
            Record(use.Name, string.Join(',', use.Artifacts), use.Artifacts);
        }
    }

    private static StudyUse Read(string path)
    {
        try
        {
            var entry = JsonNode.Parse(File.ReadAllBytes(path));
            return (int?)entry?["format"] switch
            {
                Format when entry["artifacts"] is JsonArray ids => new(path, $"{entry["name"]}", File.GetLastWriteTimeUtc(path), ids.ToTexts()),
                > Format and var newer => throw new InputException(
                    $"{path}: study format {newer} comes from a newer bci-pipeline; this one reads format {Format}. Upgrade it."),
                _ => throw new JsonException(),
            };
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new InputException($"{path} is damaged. Delete it, and run its study again to mark its artifacts as used.", error);
        }
    }
}

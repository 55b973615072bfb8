using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Work;
using BciPipeline.Formats;
using BciPipeline.Formats.Npy;

namespace BciPipeline.Stages.Ingest;

/// <summary>
/// One subject's runs: <c>runs.json</c>, and for each a <c>signal-N.npy</c> of channels × samples in microvolts.
/// </summary>
public sealed class Recordings(Artifact artifact)
{
    public static ArtifactKind<Recordings> Kind { get; } = new(StageNames.Ingest, "recordings", 2, artifact => new(artifact));

    public IReadOnlyList<Run> Runs { get; } = artifact.ReadJson("runs").ToArray(FromJson);

    /// <summary>Opens the signal of a run. Missing samples are NaN.</summary>
    public NpyFile<float> OpenSignal(int run) => artifact.OpenArray<float>(SignalName(run));

    internal static string SignalName(int run) => $"signal-{run}";

    internal static void WriteRuns(ArtifactWriter output, IEnumerable<Run> runs) =>
        output.WriteJson("runs", runs.ToJsonArray(ToJson));

    internal static JsonObject ToJson(Run run) => new()
    {
        ["session"] = run.Session,
        ["run"] = run.Name,
        ["role"] = run.Role.ToString(),
        ["rate_hz"] = run.Rate,
        ["channels"] = run.Channels.ToJsonArray(channel => new JsonObject
        {
            ["name"] = channel.Name,
            ["eeg"] = channel.IsEeg,
            ["eog"] = channel.IsEog,
            ["position"] = channel.Position is var (x, y, z) ? new JsonArray(x, y, z) : null,
            ["missing"] = channel.Missing.ToJsonArray(range => new JsonArray(range.Start, range.Samples)),
        }),
        ["stretches"] = run.Stretches.ToJsonArray(part => new JsonObject { ["onset"] = part.Onset, ["samples"] = part.Samples }),
        ["cues"] = run.Cues.ToJsonArray(cue => new JsonObject
        {
            ["onset"] = cue.Onset,
            ["duration"] = cue.Duration,
            ["class"] = cue.Class,
            ["flagged"] = cue.IsFlagged,
        }),
        ["events"] = run.Events.ToJsonArray(
            item => new JsonObject { ["onset"] = item.Onset, ["duration"] = item.Duration, ["label"] = item.Label }),
    };

    internal static Run FromJson(JsonNode run) => new(
        (string)run["session"]!,
        (string)run["run"]!,
        Enum.Parse<RunRole>((string)run["role"]!),
        (double)run["rate_hz"]!,
        run["channels"].ToArray(channel => new RunChannel((string)channel["name"]!, (bool)channel["eeg"]!, (bool)channel["eog"]!)
        {
            Position = channel["position"] is JsonArray place ? ((double)place[0]!, (double)place[1]!, (double)place[2]!) : null,
            Missing = channel["missing"].ToArray(range => ((int)range[0]!, (int)range[1]!)),
        }),
        run["stretches"].ToArray(part => new Stretch((double)part["onset"]!, (int)part["samples"]!)),
        run["cues"].ToArray(cue => new Cue((double)cue["onset"]!, (double)cue["duration"]!, (int)cue["class"]!, (bool)cue["flagged"]!)))
    {
        Events = run["events"].ToArray(
            item => new Event((double)item["onset"]!, (double)item["duration"]!, (string)item["label"]!)),
    };
}

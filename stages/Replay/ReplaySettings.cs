using BciPipeline.Engine.Manifests;
using BciPipeline.Networks;

namespace BciPipeline.Stages.Replay;

public enum ReplayMode
{
    /// <summary>The windows of each trial, from its start.</summary>
    Trials,

    /// <summary>Every window of the signal, at rest too.</summary>
    Continuous,
}

public enum Pace
{
    Fast,
    Clock,
}

/// <summary>The manifest's <c>replay</c> section.</summary>
public static class ReplaySettings
{
    public const string RiemannMdm = "RiemannMDM";

    public static Setting<string> Decoder { get; } = new(
        "replay.decoder", ValueKind.Choice([.. Architecture.All.Select(architecture => architecture.Name), RiemannMdm]),
        "The model that decodes the target's stream.");

    public static Setting<int> Runs { get; } = new(
        "replay.runs", ValueKind.Integer(1),
        "How many of the target's last runs are the stream. By default, all after calibration.");

    public static Setting<ReplayMode> Mode { get; } = new(
        "replay.mode", ValueKind.Choice<ReplayMode>(), ReplayMode.Trials,
        "Whether the windows of the trials are decoded, or all of the signal. Only windows within trials are scored.");

    public static Setting<int> Chunk { get; } = new(
        "replay.chunk", ValueKind.Integer(1),
        "The recorded samples that arrive at once. By default, those of 1/16 s or of one update.");

    public static Setting<Pace> Pace { get; } = new(
        "replay.pace", ValueKind.Choice<Pace>(), Replay.Pace.Fast,
        "Whether chunks arrive as fast as they are taken, or as they were recorded.");

    public static Setting<bool> Electrodes { get; } = new(
        "evaluate.electrodes", ValueKind.Flag, false,
        "Whether to map what unadapted decoders of a stream lose without each electrode.")
    { StudyWide = true };

    /// <summary>What a <see cref="StreamPlayer"/> reads, beside the settings of its chain.</summary>
    public static IReadOnlyList<Setting> OfPlayback { get; } = [Mode, Chunk, Pace];
}

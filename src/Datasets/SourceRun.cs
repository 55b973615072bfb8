using BciPipeline.Datasets.Channels;
using BciPipeline.Formats;

namespace BciPipeline.Datasets;

/// <summary>What a dataset's authors recorded a run for.</summary>
public enum Split
{
    Unspecified,
    Calibration,
    Test,
}

/// <summary>The moment that a task was cued, in seconds of real time. Trial windows count from it.</summary>
public sealed record TaskCue(double Onset, double Duration, string Task, bool IsFlagged = false);

/// <summary>One run of a dataset: a recording, with its events translated into the tasks that they cue.</summary>
public sealed record SourceRun(string Session, int Number, Recording Recording, IReadOnlyList<TaskCue> Cues)
{
    public IReadOnlyList<NamedChannel> Channels { get; init; } = ChannelNames.Identify(Recording.Channels);

    public Split Split { get; init; }
}

/// <summary>A file of signal, with what its name tells. Session and run are null where it holds several.</summary>
public sealed record DataFile(string Path, string Subject, string? Session, int? Run)
{
    /// <summary>Events or labels that are kept apart from the signal.</summary>
    public string? EventFile { get; init; }

    /// <summary>A table of the channels' types.</summary>
    public string? ChannelFile { get; init; }

    /// <summary>A table of the electrodes' positions.</summary>
    public string? ElectrodeFile { get; init; }

    /// <summary>Every file that reading this one takes, beginning with itself.</summary>
    public IReadOnlyList<string> AllPaths() =>
        [.. new[] { Path, EventFile, ChannelFile, ElectrodeFile }.OfType<string>(), .. RecordingFile.Companions(Path)];
}

using BciPipeline.Engine.Work;
using BciPipeline.Formats;

namespace BciPipeline.Stages.Ingest;

/// <summary>What the raw files hold, as far as planning needs to know it.</summary>
/// <param name="Dataset">The name of the layout.</param>
/// <param name="Digest">Names the content of the files that are read, in at most 36 characters.</param>
public sealed record Cohort(
    string Dataset, string Path, string Digest, bool IsSimulated, IReadOnlyList<string> Classes, IReadOnlyList<Subject> Subjects);

/// <param name="Runs">In time order.</param>
public sealed record Subject(string Name, IReadOnlyList<Run> Runs, Unit<Recordings> Recordings);

/// <summary>What a dataset's protocol meant a run for.</summary>
public enum RunRole
{
    Unspecified,
    Calibration,
    Test,
}

/// <summary>One recording, without its samples.</summary>
/// <param name="Session">"1" if the dataset has no sessions.</param>
/// <param name="Stretches">The unbroken parts of the signal, whose samples are stored end to end.</param>
/// <param name="Cues">In time order.</param>
public sealed record Run(
    string Session,
    string Name,
    RunRole Role,
    double Rate,
    IReadOnlyList<RunChannel> Channels,
    IReadOnlyList<Stretch> Stretches,
    IReadOnlyList<Cue> Cues)
{
    /// <summary>Every event under its label in the file, if <c>ingest.keep-events</c> asks for them.</summary>
    public IReadOnlyList<Event> Events { get; init; } = [];

    public int Samples => Stretches.Sum(stretch => stretch.Samples);
}

public sealed record RunChannel(string Name, bool IsEeg, bool IsEog = false)
{
    /// <summary>The ranges of the stored signal that are NaN, in order.</summary>
    public IReadOnlyList<(int Start, int Samples)> Missing { get; init; } = [];

    /// <summary>The electrode's measured place, in the file's own axes and unit.</summary>
    public (double X, double Y, double Z)? Position { get; init; }
}

/// <param name="Onset">Seconds of real time from the run's first sample.</param>
public sealed record Stretch(double Onset, int Samples);

/// <summary>The start of a trial of a chosen class.</summary>
/// <param name="Onset">Seconds of real time from the run's first sample.</param>
/// <param name="Class">An index into the cohort's classes.</param>
public sealed record Cue(double Onset, double Duration, int Class, bool IsFlagged = false);

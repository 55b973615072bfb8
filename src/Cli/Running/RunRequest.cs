using BciPipeline.Stages.Studies;

namespace BciPipeline.Cli.Running;

/// <summary>What the command line asked of <c>run</c> or of a stage command.</summary>
internal sealed record RunRequest
{
    public required string Manifest { get; init; }

    /// <summary>The one stage to run; null for all.</summary>
    public string? Stage { get; init; }

    /// <summary>Whether standard output is kept for the ids of the artifacts.</summary>
    public bool IdsOnStdout => Stage is not null;

    public string? Data { get; init; }

    public required string Workspace { get; init; }

    public string? Out { get; init; }

    public IReadOnlyList<string> Overrides { get; init; } = [];

    public IReadOnlyList<string> Methods { get; init; } = [];

    public int Jobs { get; init; } = 1;

    public (int Index, int Count)? Shard { get; init; }

    public bool OnSlurm { get; init; }

    /// <summary>The files of the Slurm task that this process is, if it is one.</summary>
    public string? Task { get; init; }

    public bool AllowCommands { get; init; }

    public string? TrackingUri { get; init; }

    public bool RequireTracking { get; init; }

    public bool Predictions { get; init; }

    public bool DryRun { get; init; }

    public bool KeepGoing { get; init; }

    /// <summary>Whether standard output gets one JSON summary in place of tables.</summary>
    public bool Json { get; init; }

    public StudyOptions Options => new(Methods, Jobs, DryRun, AllowCommands);

    /// <summary>What makes two commands the same study.</summary>
    public string Identity => string.Join('\n', [Path.GetFullPath(Manifest), Data, .. Overrides.Where(each => !each.StartsWith("slurm.", StringComparison.Ordinal)), .. Methods, $"{Shard}"]);

    /// <summary>Where the results of the study go.</summary>
    public string OutFolder(string studyName) =>
        Out ?? Path.Combine("results", string.Concat(studyName.Select(c => char.IsLetterOrDigit(c) || c == '-' ? c : '_')));
}

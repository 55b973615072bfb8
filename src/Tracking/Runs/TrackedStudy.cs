namespace BciPipeline.Tracking.Runs;

/// <summary>One execution of a study: a parent run, and beneath it a run per method.</summary>
public sealed record TrackedStudy(string Experiment, TrackedRun Parent)
{
    public List<TrackedRun> Children { get; } = [];

    /// <summary>The address, without credentials, of the server that the study is meant for.</summary>
    public string? Server { get; init; }

    /// <summary>The id of an experiment on the server, to be used there in place of the name.</summary>
    public string? ExperimentId { get; init; }
}

/// <summary>The values are those of MLflow's file store.</summary>
public enum RunStatus
{
    Running = 1,
    Finished = 3,
    Failed = 4,
    Killed = 5,
}

/// <summary>What MLflow shows of a run. Keys must come from <see cref="TrackingKey"/>; times are Unix milliseconds.</summary>
public sealed class TrackedRun(string name, long startTime)
{
    public string Id { get; init; } = Guid.NewGuid().ToString("N");

    public string Name => name;

    public long StartTime => startTime;

    public long? EndTime { get; set; }

    public RunStatus Status { get; set; } = RunStatus.Running;

    public Dictionary<string, string> Parameters { get; } = [];

    public Dictionary<string, string> Tags { get; } = [];

    /// <summary>A value that is not finite is not stored, since MLflow's pages hide it or fail on it.</summary>
    public List<Metric> Metrics { get; } = [];

    public List<TrackedDataset> Datasets { get; } = [];

    public List<TrackedFile> Files { get; } = [];

    public List<TrackedModel> Models { get; } = [];
}

/// <summary>A value, or one point of a curve.</summary>
public sealed record Metric(string Key, double Value, long Step = 0);

/// <summary>Data that a run used. The digest has at most 36 characters; the source and the profile are JSON texts.</summary>
public sealed record TrackedDataset(string Name, string Digest, string Source, string Profile);

/// <summary>A file of a run. <paramref name="Path"/> is its place among the run's artifacts, with / between folders.</summary>
public sealed record TrackedFile(string Path)
{
    public string? Text { get; init; }

    /// <summary>
    /// The file that holds the content, if <see cref="Text"/> does not. It may be linked, so it must never change.
    /// </summary>
    public string? Source { get; init; }
}

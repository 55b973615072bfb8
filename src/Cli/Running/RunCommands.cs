using System.CommandLine;
using BciPipeline.Common;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Slurm;
using BciPipeline.Stages;

namespace BciPipeline.Cli.Running;

/// <summary><c>run</c>, and a command for each stage with the same options.</summary>
internal static class RunCommands
{
    internal static readonly Argument<string> Manifest =
        new("MANIFEST") { Description = "A YAML file, or the name of a shipped study such as demo." };

    internal static readonly Option<string> Data = Valued<string>("--data", "DIR", "The recordings. Replaces ingest.path.");
    private static readonly Option<string> Out = Valued<string>("--out", "DIR", "Where scores and report go. [default: results/NAME]");
    internal static readonly Option<string[]> Set = Valued<string[]>("--set", "key=value", "Replaces a setting; the value is YAML. May be repeated.");
    private static readonly Option<string[]> Methods = Valued<string[]>("--methods", "A,B", "Runs only these methods of the grid.");
    internal static readonly Option<int?> Jobs = Valued<int?>("--jobs", "N", "How many units run at once. [default: all cores]");
    private static readonly Option<string> Shard = Valued<string>("--shard", "I/N", "Runs the I-th of N shares of the folds, counting from 1.");
    private static readonly Option<string> Executor =
        Valued<string>("--executor", "local|slurm", "Where the units run. [default: local]").AcceptOnlyFromAmong("local", "slurm");

    private static readonly Option<string> Task = new("--task") { Hidden = true };

    private static readonly (Option<string> Option, Setting Setting)[] SlurmFlags =
    [
        (Valued<string>("--partition", "NAME", SlurmSettings.Partition.Summary), SlurmSettings.Partition),
        (Valued<string>("--time", "TIME", SlurmSettings.Time.Summary), SlurmSettings.Time),
        (Valued<string>("--memory", "SIZE", SlurmSettings.Memory.Summary), SlurmSettings.Memory),
    ];

    private static readonly Option<string> TrackingUri =
        Valued<string>("--tracking-uri", "URI", "The MLflow server to deliver runs to. [default: MLFLOW_TRACKING_URI]");

    private static readonly Option<bool> RequireTracking = Flag("--require-tracking", "Fails if the runs cannot be delivered.");
    private static readonly Option<bool> Predictions = Flag("--predictions", "Also writes predictions.csv.");
    private static readonly Option<bool> DryRun = Flag("--dry-run", "Says what would run and why, and runs nothing.");
    private static readonly Option<bool> AllowCommands = Flag("--allow-commands", "Lets the manifest run programs as methods.");
    private static readonly Option<bool> KeepGoing = Flag("--keep-going", "Finishes the other subjects if one fails, and marks the result as partial.");

    private static readonly Dictionary<string, string> StageSummaries = new()
    {
        [StageNames.Ingest] = "Read the raw files into the workspace.",
        [StageNames.Preprocess] = "Filter the recordings and cut trials.",
        [StageNames.Align] = "Fit a whitening matrix to each subject.",
        [StageNames.Feature] = "Compute what the models learn from.",
        [StageNames.Train] = "Fit a source model for each fold.",
        [StageNames.Adapt] = "Adapt to each target and predict its trials.",
        [StageNames.Replay] = "Decode each target as a stream.",
        [StageNames.Evaluate] = "Score the predictions and write the report.",
    };

    public static IEnumerable<Command> All() =>
    [
        Create("run", "Run a study, reusing all that the workspace already holds.", stage: null),
        .. StageNames.InOrder.Select(stage => Create(stage, $"Stage: {StageSummaries[stage]}", stage)),
    ];

    public static int JobsOf(ParseResult parsed) => parsed.GetValue(Jobs) switch
    {
        null => Environment.ProcessorCount,
        > 0 and var jobs => jobs,
        var other => throw new InputException($"--jobs {other}: give a number of at least 1."),
    };

    private static Command Create(string name, string description, string? stage)
    {
        var command = new Command(name, description)
        {
            Manifest, Data, CommonOptions.Workspace, Out, Set, Methods, Jobs, Shard, TrackingUri, RequireTracking, Predictions,
            DryRun, KeepGoing, AllowCommands, CommonOptions.Json, Executor, Task,
        };
        Array.ForEach(SlurmFlags, flag => command.Add(flag.Option));
        command.SetAction(parsed => Request(parsed, stage) switch
        {
            { Task: { } task } request => Cluster.Work(request, new SlurmTask(task)),
            var request => new StudyRun(request).Execute(),
        });
        return command;
    }

    private static RunRequest Request(ParseResult parsed, string? stage) => new()
    {
        Manifest = parsed.GetRequiredValue(Manifest),
        Stage = stage,
        Data = parsed.GetValue(Data),
        Workspace = parsed.GetRequiredValue(CommonOptions.Workspace),
        Out = parsed.GetValue(Out),
        Overrides =
        [
            .. parsed.GetValue(Set) ?? [],
            .. SlurmFlags.Where(flag => parsed.GetValue(flag.Option) is not null)
                .Select(flag => $"{flag.Setting.Key}={ValueKind.Quote(parsed.GetRequiredValue(flag.Option))}"),
        ],
        Methods = [.. (parsed.GetValue(Methods) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))],
        Jobs = JobsOf(parsed),
        Shard = parsed.GetValue(Shard) is { } shard ? ParseShard(shard) : null,
        OnSlurm = parsed.GetValue(Executor) == "slurm",
        Task = parsed.GetValue(Task),
        AllowCommands = parsed.GetValue(AllowCommands),
        TrackingUri = parsed.GetValue(TrackingUri),
        RequireTracking = parsed.GetValue(RequireTracking),
        Predictions = parsed.GetValue(Predictions),
        DryRun = parsed.GetValue(DryRun),
        KeepGoing = parsed.GetValue(KeepGoing),
        Json = parsed.GetValue(CommonOptions.Json),
    };

    private static (int Index, int Count) ParseShard(string text) =>
        text.Split('/') is [var i, var n] && int.TryParse(i, out var index) && int.TryParse(n, out var count) && index >= 1 && index <= count
            ? (index, count)
            : throw new InputException($"--shard {text}: expected I/N with I from 1 to N, as in --shard 1/4.");

    private static Option<T> Valued<T>(string name, string value, string description) => new(name) { HelpName = value, Description = description };

    private static Option<bool> Flag(string name, string description) => new(name) { Description = description };
}

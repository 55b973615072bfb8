using BciPipeline.Engine.Manifests;

namespace BciPipeline.Engine.Slurm;

/// <summary>The manifest's <c>slurm</c> section. None of it changes a result.</summary>
public static class SlurmSettings
{
    public static Setting<string> Partition { get; } = Text("partition", "The partition to submit to.");

    public static Setting<string> Time { get; } = Text("time", "The time limit of a task, as sbatch takes it, such as 2:00:00.");

    public static Setting<string> Memory { get; } = Text("memory", "The memory of a task, such as 4G.");

    public static Setting<string> Account { get; } = Text("account", "The account to charge.");

    public static Setting<int> Cpus { get; } = Count("cpus", 1, 1, "The cores of a task.");

    public static Setting<int> Batch { get; } = Count("batch", 1, 24, "Subjects or folds share a task until it has this many units.");

    public static Setting<int> Retries { get; } = Count("retries", 0, 2, "How often a lost or pre-empted task is submitted again.");

    public static IReadOnlyList<Setting> All { get; } = [Partition, Time, Memory, Account, Cpus, Batch, Retries];

    internal static IEnumerable<string> SbatchOptions(Settings settings) =>
        new[] { (Partition, "partition"), (Time, "time"), (Memory, "mem"), (Account, "account") }
            .Where(option => settings.Has(option.Item1))
            .Select(option => $"--{option.Item2}={settings.Get(option.Item1)}")
            .Append($"--cpus-per-task={settings.Get(Cpus)}");

    private static Setting<string> Text(string key, string summary) => new($"slurm.{key}", ValueKind.Text, summary) { StudyWide = true };

    private static Setting<int> Count(string key, int minimum, int byDefault, string summary) =>
        new($"slurm.{key}", ValueKind.Integer(minimum), byDefault, summary) { StudyWide = true };
}

using BciPipeline.Common;
using BciPipeline.Engine;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Slurm;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Cli.Running;

/// <summary>Both ends of a study on Slurm. A node plans the study anew, from a copy of the manifest as it was submitted.</summary>
internal static class Cluster
{
    private const string Fingerprints = "fingerprints.json";

    public static SlurmExecutor Executor(SlurmClient slurm, StudyPlan plan, RunRequest request) =>
        new(slurm, plan.Workspace, plan.Settings, request.Identity, request.KeepGoing, folder =>
        {
            var manifest = Path.Combine(folder, "manifest.yaml");
            AtomicFile.WriteText(manifest, plan.Manifest.ToYaml());
            plan.Workspace.RawFiles.Save(Path.Combine(folder, Fingerprints));
            return
            [
                .. OwnCommand(), "run", manifest, $"--workspace={plan.Workspace.Root}",
                "--set", $"{StudySettings.Name}={ValueKind.Quote(plan.Name)}",
                "--jobs", $"{plan.Settings.Get(SlurmSettings.Cpus)}",
                .. request.Methods.Select(method => $"--methods={method}"),
                .. request.AllowCommands ? ["--allow-commands"] : Array.Empty<string>(),
            ];
        });

    public static int Work(RunRequest request, SlurmTask task)
    {
        var workspace = new Workspace(request.Workspace);
        using var inUse = WorkspaceLock.Shared(workspace, Console.Error.WriteLine, Shell.Cancellation);
        using var progress = new Progress();
        workspace.RawFiles.Load(Path.Combine(Path.GetDirectoryName(task.Stem)!, Fingerprints));
        var executor = new LocalExecutor(workspace, request.Jobs, keepGoing: true, AllocatedMemory());
        var failures = task.Run(
            () => Study.Create(ManifestSource.Load(request), workspace, request.Options, Shell.Cancellation).Plan.Graph,
            units => new Builder(Results.Find(workspace.Store, units, request.Jobs), executor, progress, Shell.Cancellation));
        return failures.Select(failure => Shell.Report(new UnitFailedException(failure))).DefaultIfEmpty(ExitCode.Done).Max();
    }

    private static string[] OwnCommand() => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, typeof(Cluster).Assembly.Location]
        : [Environment.ProcessPath!];

    private static long? AllocatedMemory() =>
        long.TryParse(Environment.GetEnvironmentVariable("SLURM_MEM_PER_NODE"), out var megabytes) && megabytes > 0
            ? (megabytes << 20) * 3 / 4
            : null;
}

using BciPipeline.Common;
using BciPipeline.Engine;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Work;

namespace BciPipeline.Cli.Artifacts;

/// <summary>The commands that check or change a workspace.</summary>
internal static class Upkeep
{
    public static int Verify(Workspace workspace, bool remove)
    {
        using var alone = remove ? WorkspaceLock.Exclusive(workspace, Console.Error.WriteLine, Shell.Cancellation) : null;
        var folders = workspace.Store.Folders().ToList();
        var faults = Workers.Map(folders, Environment.ProcessorCount, folder =>
        {
            Shell.Cancellation.ThrowIfCancellationRequested();
            return (Folder: folder, File: ArtifactStore.Open(folder) is { } artifact ? artifact.FindDamage() : ArtifactRecord.FileName);
        }).Where(each => each.File is not null).ToList();
        foreach (var (folder, file) in faults)
        {
            Console.WriteLine($"{(remove ? "removed" : "damaged")}: {Path.Combine(folder, file!)}");
            if (remove)
            {
                workspace.Store.Remove(folder);
            }
        }

        var cure = faults.Count == 0 ? "" : remove ? " The next run makes them again." : " Repeat with --remove, and run the study again.";
        Console.WriteLine($"{folders.Count} artifacts checked, {faults.Count} damaged.{cure}");
        return faults.Count == 0 || remove ? ExitCode.Done : ExitCode.Failed;
    }

    public static void Collect(Workspace workspace, IReadOnlyList<string> forgotten, uint? days, bool dryRun)
    {
        using var alone = dryRun ? null : WorkspaceLock.Exclusive(workspace, Console.Error.WriteLine, Shell.Cancellation);
        var (studies, now) = (new StudyLedger(workspace).Read(), TimeProvider.System.GetUtcNow().UtcDateTime);
        if (forgotten.Except(studies.Select(study => study.Name)).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"--forget: no study '{unknown}' has run in this workspace. It has: {string.Join(", ", studies.Select(study => study.Name).Distinct())}.");
        }

        var garbage = new Garbage(workspace, studies, study => forgotten.Contains(study.Name) || (now - study.LastRun).TotalDays >= days, now);
        var size = ArtifactViews.Size(garbage.Bytes);
        if (!dryRun)
        {
            garbage.Remove();
        }

        Console.WriteLine($"{(dryRun ? "Would free" : "Freed")} {size} in {garbage.Artifacts.Count} artifacts; {garbage.InUse} are in use.");
    }

    public static void Merge(IReadOnlyList<Workspace> sources, Workspace target)
    {
        using var inUse = WorkspaceLock.Shared(target, Console.Error.WriteLine, Shell.Cancellation);
        var (copied, present) = (0, 0);
        foreach (var source in sources.Where(source => source.Root != target.Root))
        {
            new StudyLedger(target).Import(new StudyLedger(source));
            Workers.ForEach([.. source.Store.Folders()], Environment.ProcessorCount, folder =>
            {
                Shell.Cancellation.ThrowIfCancellationRequested();
                var artifact = ArtifactStore.Open(folder);
                if (artifact is not null && target.Store.Holds(artifact.Record.Recipe))
                {
                    Interlocked.Increment(ref present);
                }
                else if (artifact is null || artifact.FindDamage() is not null)
                {
                    Shell.Warn($"{folder} is damaged and is left out. The next run makes it again.");
                }
                else
                {
                    target.Store.Import(artifact);
                    Interlocked.Increment(ref copied);
                }
            });
        }

        Console.WriteLine($"Copied {copied} artifacts to {target.Root}; {present} were there already.");
    }
}

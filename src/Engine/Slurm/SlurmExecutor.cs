using System.Diagnostics;
using BciPipeline.Common;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;

namespace BciPipeline.Engine.Slurm;

/// <summary>Runs units as Slurm job arrays over a shared workspace. The artifacts that appear there are the only state.</summary>
/// <param name="study">Tells the study from others in the workspace, so that a restart finds its jobs.</param>
/// <param name="prepareWorker">Given a new folder, gives the command that plans the same study on a node.</param>
public sealed class SlurmExecutor(
    SlurmClient slurm, Workspace workspace, Settings settings, string study, bool keepGoing, Func<string, IReadOnlyList<string>> prepareWorker)
    : IExecutor
{
    private const int SilencesTolerated = 20;

    private static readonly string[] HopelessReasons = ["PartitionTimeLimit", "PartitionConfig", "BadConstraints"];

    private readonly string _jobName = $"bci-{Fingerprint.OfText($"{workspace.Root}\n{study}")[..12]}";

    public IReadOnlyList<Failure> Execute(IReadOnlyList<Unit> units, Results results, IWorkObserver observer, CancellationToken cancellation)
    {
        foreach (var unit in units.Where(results.Damage.ContainsKey))
        {
            workspace.Store.Remove(workspace.Store.FolderOf(unit.Recipe));
        }

        try
        {
            return Attempt([.. units], results, observer, cancellation);
        }
        catch
        {
            SlurmClient.Cancel(_jobName);
            throw;
        }
    }

    private static string Describe(SubmittedTask task, string what)
    {
        var words = File.Exists(task.Files.Log) ? string.Join(' ', File.ReadLines(task.Files.Log).TakeLast(2)) : "";
        return $"Slurm task {task.Id} {what} ({SlurmClient.Fate(task.Id)}). {words}".TrimEnd();
    }

    private List<Failure> Attempt(List<Unit> pending, Results results, IWorkObserver observer, CancellationToken cancellation)
    {
        List<Failure> failures = [];
        if (SlurmClient.Queue(_jobName) is [_, ..])
        {
            observer.Warn($"jobs of this study ({_jobName}) are still in the queue. Waiting for them before submitting the rest.");
            Await([]);
        }

        for (var attempt = 0; pending.Count > 0; attempt++)
        {
            var folder = Directory.CreateDirectory(Path.Combine(workspace.Slurm, $"{_jobName}-{Guid.NewGuid():N}"[..25])).FullName;
            var tasks = new Submission(folder, _jobName, prepareWorker(folder), settings).Submit(pending, slurm.MaximumArraySize);
            observer.Tell($"Submitted {pending.Count} units to Slurm as {tasks.Count} tasks named {_jobName}. Logs are in {folder}");
            Await(tasks);
            failures.AddRange(tasks.SelectMany(task => task.Files.Failures(task.Units)));
            var doomed = failures.Select(failure => failure.Unit).ToHashSet();
            pending.RemoveAll(unit => doomed.Contains(unit) || (unit.Inputs.Any(doomed.Contains) && doomed.Add(unit)));
            if (pending.Count == 0 || (failures.Count > 0 && !keepGoing))
            {
                break;
            }

            var lost = tasks.First(task => task.Units.Any(pending.Contains));
            if (attempt == settings.Get(SlurmSettings.Retries))
            {
                throw new ExternalFailureException(lost.Files.HasStarted
                    ? $"{Describe(lost, "did not finish")} Raise --time or --memory, or see {lost.Files.Log}."
                    : $"{Describe(lost, "never reached the workspace")} The nodes must be able to write {workspace.Root}: "
                        + "give --workspace a folder on a shared file system.");
            }

            observer.Warn($"{Describe(lost, "was lost")} Submitting the {pending.Count} unfinished units again.");
        }

        return failures;

        void Await(List<SubmittedTask> tasks)
        {
            var (clock, silences) = (Stopwatch.StartNew(), 0);
            while (true)
            {
                var queue = SlurmClient.Queue(_jobName);
                cancellation.ThrowIfCancellationRequested();
                CollectFinished(pending, results, observer);
                silences = queue is null ? silences + 1 : 0;
                CheckQueue(queue, silences);
                if (queue is [])
                {
                    return;
                }

                if (!keepGoing && tasks.Exists(task => task.Files.Failures(task.Units).Any()))
                {
                    SlurmClient.Cancel(_jobName);
                }

                // The controller serves the whole cluster, so it is asked ever less often.
                cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(Math.Clamp(clock.Elapsed.TotalSeconds / 30, 0.3, 30)));
            }
        }
    }

    private void CollectFinished(List<Unit> pending, Results results, IWorkObserver observer)
    {
        pending.ForEach(unit => results.Look(workspace.Store, unit));
        pending.FindAll(results.Has).ForEach(observer.Finished);
        pending.RemoveAll(results.Has);
    }

    private static void CheckQueue(string[]? queue, int silences)
    {
        if (silences > SilencesTolerated)
        {
            throw new ExternalFailureException("Slurm has stopped answering squeue. Run the same command again to carry on.");
        }

        if (queue?.FirstOrDefault(line => HopelessReasons.Any(line.Contains)) is { } stuck)
        {
            throw new InputException($"Slurm accepted the job but can never start it: \"{stuck}\". Change --time, --memory or --partition.");
        }
    }
}

using BciPipeline.Engine.Artifacts;

namespace BciPipeline.Engine.Work;

/// <summary>Runs units on this machine's cores.</summary>
/// <param name="keepGoing">Whether units that do not depend on a failed one still run.</param>
/// <param name="memory">Bytes that the running units may need together; by default, most of what the machine or container has.</param>
public sealed class LocalExecutor(Workspace workspace, int jobs, bool keepGoing = false, long? memory = null) : IExecutor
{
    public IReadOnlyList<Failure> Execute(IReadOnlyList<Unit> units, Results results, IWorkObserver observer, CancellationToken cancellation)
    {
        var schedule = new Schedule(units, memory ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes * 3 / 4, results.Release);
        List<Failure> failures = [];
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var closing = stop.Token.Register(schedule.Close);
        Workers.Run(Math.Min(jobs, units.Count), () =>
        {
            while (schedule.Take() is { } unit)
            {
                var error = TryRun(unit, results, stop.Token);
                if (error is null)
                {
                    observer.Finished(unit);
                }
                else if (error is not OperationCanceledException || !stop.IsCancellationRequested)
                {
                    lock (failures)
                    {
                        failures.Add(new(unit, error));
                    }

                    if (!keepGoing && error is not DamagedArtifactException)
                    {
                        stop.Cancel();
                    }
                }

                schedule.Complete(unit, succeeded: error is null);
            }
        });
        cancellation.ThrowIfCancellationRequested();
        return [.. failures.OrderBy(failure => failure.Unit.ToString(), StringComparer.Ordinal)];
    }

    private Exception? TryRun(Unit unit, Results results, CancellationToken cancellation)
    {
        try
        {
            // Another study in this workspace may have made it meanwhile.
            if (!results.Damage.ContainsKey(unit))
            {
                results.Look(workspace.Store, unit);
            }

            if (results.Damage.ContainsKey(unit))
            {
                workspace.Store.Remove(workspace.Store.FolderOf(unit.Recipe));
            }

            if (!results.Has(unit))
            {
                results.Add(unit, workspace.Store.Write(unit.Recipe, output => unit.Work(new(unit, results, workspace, output, cancellation))));
                workspace.RemoveCheckpoint(unit);
            }

            return null;
        }
        catch (Exception error)
        {
            return error;
        }
    }
}

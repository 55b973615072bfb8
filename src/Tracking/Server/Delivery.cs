using BciPipeline.Tracking.Local;
using BciPipeline.Tracking.Runs;

namespace BciPipeline.Tracking.Server;

/// <param name="Link">The study's page in the server's UI.</param>
/// <param name="Shortfall">What the server could not take, and why; null if it has everything.</param>
public sealed record Receipt(string Link, string? Shortfall);

/// <summary>
/// Brings stored studies to a server exactly once. All progress is kept on the server, so a delivery that was cut at any point
/// resumes there: each run is tagged with its local id and the batches received, and is ended last, the parent after its children.
/// </summary>
public sealed class Delivery : IDisposable
{
    private const string StudyTag = "bci.study_id", RunTag = "bci.run_id", BatchesTag = "bci.batches";
    private const int RunsAtOnce = 4;

    private readonly CancellationTokenSource _stop;
    private readonly RestChannel _channel;
    private readonly MlflowClient _client;
    private readonly string _server;

    /// <param name="patience">How long one request may go on failing.</param>
    public Delivery(ServerAccess access, TimeSpan patience, CancellationToken cancellation)
    {
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        _channel = new(access, patience, _stop.Token);
        (_client, _server) = (new(_channel, access.Server), access.Server);
    }

    /// <summary>Shows a study that has just begun as running.</summary>
    public async Task Announce(TrackedStudy study) => await Create(await Experiment(study), study, study.Parent, parent: null);

    /// <summary>
    /// Delivers a study that has ended, as it was loaded from <paramref name="stored"/>. After a failure, use a new instance.
    /// </summary>
    public async Task<Receipt> Deliver(StoredStudy stored, TrackedStudy study)
    {
        var experiment = await Experiment(study);
        var earlier = await Survey(experiment, study);
        var parent = earlier.GetValueOrDefault(study.Parent.Id) ?? await Create(experiment, study, study.Parent, parent: null);
        await ForEach(study.Children, async child =>
        {
            var known = earlier.GetValueOrDefault(child.Id);
            await Fill(experiment, child, known ?? await Create(experiment, study, child, parent), isResumed: known is not null);
        });
        await Fill(experiment, study.Parent, parent, earlier.ContainsKey(study.Parent.Id));
        await Survey(experiment, study);
        stored.MarkDelivered(_server);
        var shortfall = _client.ArtifactAddress(parent.ArtifactUri) is not null
            ? null
            : $"{_server} has the runs but not their files, because it does not serve this experiment's artifacts. "
                + "Start it with --serve-artifacts, and use a new experiment.";
        return new(
            $"{_server}/#/experiments/{Uri.EscapeDataString(experiment)}/runs/{Uri.EscapeDataString(parent.Id)}", shortfall);
    }

    public void Dispose()
    {
        _channel.Dispose();
        _stop.Dispose();
    }

    private static int BatchesOf(RemoteRun run) =>
        int.TryParse(run.Tags.GetValueOrDefault(BatchesTag), out var count) ? count : 0;

    private static IEnumerable<Batch> Batches(TrackedRun run)
    {
        var (parameters, tags, metrics) =
            (run.Parameters.Chunk(100).ToList(), run.Tags.Chunk(99).ToList(), run.Metrics.Chunk(800).ToList());
        return Enumerable.Range(0, Math.Max(metrics.Count, Math.Max(parameters.Count, tags.Count))).Select(i => new Batch(
            parameters.ElementAtOrDefault(i) ?? [],
            [.. tags.ElementAtOrDefault(i) ?? [], new(BatchesTag, $"{i + 1}")],
            metrics.ElementAtOrDefault(i) ?? [],
            run.EndTime ?? run.StartTime));
    }

    private async Task<string> Experiment(TrackedStudy study)
    {
        var experiment = study.ExperimentId is { } id
            ? await _client.FindExperiment(id)
                ?? throw new TrackingException(
                    $"{_server} has no experiment with the id {id}. Name one in MLFLOW_EXPERIMENT_NAME.")
            : await _client.FindOrCreateExperiment(study.Experiment);
        return experiment.IsDeleted
            ? throw new TrackingException($"the experiment '{study.Experiment}' is deleted on {_server}. Restore it with "
                + $"'mlflow experiments restore -x {experiment.Id}', or name another in MLFLOW_EXPERIMENT_NAME.")
            : experiment.Id;
    }

    /// <summary>
    /// The study's runs on the server, by local id. A slow server may create a run after the request was given up and repeated;
    /// such an empty twin is deleted.
    /// </summary>
    private async Task<Dictionary<string, RemoteRun>> Survey(string experiment, TrackedStudy study)
    {
        var found = await _client.FindRuns(experiment, new(StudyTag, study.Parent.Id));
        var parents = found.Select(run => run.Tags.GetValueOrDefault(MlflowTags.ParentRunId)).ToHashSet();
        var runs = new Dictionary<string, RemoteRun>();
        foreach (var run in found.OrderByDescending(run => run.HasEnded || BatchesOf(run) > 0 || parents.Contains(run.Id)))
        {
            if (run.Tags.TryGetValue(RunTag, out var id) && !runs.TryAdd(id, run) && !run.HasEnded)
            {
                await _client.DeleteRun(run.Id);
            }
        }

        return runs;
    }

    private Task<RemoteRun> Create(string experiment, TrackedStudy study, TrackedRun run, RemoteRun? parent)
    {
        KeyValuePair<string, string>[] tags = [new(RunTag, run.Id), new(StudyTag, study.Parent.Id)];
        return _client.CreateRun(experiment, run, parent is null ? tags : [.. tags, new(MlflowTags.ParentRunId, parent.Id)]);
    }

    private async Task Fill(string experiment, TrackedRun run, RemoteRun remote, bool isResumed)
    {
        if (remote.HasEnded)
        {
            return;
        }

        foreach (var batch in Batches(run).Skip(BatchesOf(remote)))
        {
            await _client.LogBatch(remote.Id, batch);
        }

        await _client.LogInputs(remote.Id, run.Datasets);
        if (_client.ArtifactAddress(remote.ArtifactUri) is { } address)
        {
            foreach (var file in run.Files)
            {
                await _client.Upload(address, file);
            }

            foreach (var model in run.Models)
            {
                await new ModelDelivery(_channel, _client, experiment, remote, run.StartTime, isResumed).Deliver(model);
            }
        }

        await _client.EndRun(remote.Id, run.Status, run.EndTime ?? run.StartTime);
    }

    /// <summary>The first failure stops the others at once, and is the one that is thrown.</summary>
    private async Task ForEach(IEnumerable<TrackedRun> runs, Func<TrackedRun, Task> deliver)
    {
        TrackingException? failure = null;
        try
        {
            await Parallel.ForEachAsync(runs, new ParallelOptions { MaxDegreeOfParallelism = RunsAtOnce }, async (run, _) =>
            {
                try
                {
                    await deliver(run);
                }
                catch (TrackingException error)
                {
                    Interlocked.CompareExchange(ref failure, error, null);
                    await _stop.CancelAsync();
                    throw;
                }
            });
        }
        catch (OperationCanceledException) when (failure is not null)
        {
            throw failure;
        }
    }
}

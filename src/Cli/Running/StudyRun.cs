using BciPipeline.Cli.Publishing;
using BciPipeline.Common;
using BciPipeline.Engine;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Slurm;
using BciPipeline.Engine.Work;
using BciPipeline.Stages;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Cli.Running;

/// <summary>One <c>run</c> or stage command: plan, make what is missing, publish.</summary>
internal sealed class StudyRun(RunRequest request)
{
    private readonly Workspace _workspace = new(request.Workspace);
    private readonly Casualties _casualties = new(request.KeepGoing);

    public int Execute()
    {
        var manifest = ManifestSource.Load(request);
        if (request.DryRun)
        {
            var study = Plan(manifest);
            UnitListing.PrintDryRun(study.Plan, Wanted(study), FindResults(study), request.Json);
            return ExitCode.Done;
        }

        var slurm = request.OnSlurm ? SlurmClient.Connect() : null;
        _workspace.RawFiles.AreShared = request.OnSlurm;
        using var inUse = WorkspaceLock.Shared(_workspace, Console.Error.WriteLine, Shell.Cancellation);
        while (true)
        {
            if (Attempt(Plan(manifest), slurm) is { } exitCode)
            {
                return exitCode;
            }
        }
    }

    private Study Plan(Manifest manifest) =>
        _casualties.Plan(manifest, rest => Study.Create(rest, _workspace, request.Options, Shell.Cancellation));

    /// <returns>Null if subjects were lost and the study must be planned again without them.</returns>
    private int? Attempt(Study study, SlurmClient? slurm)
    {
        var (wanted, results) = (Wanted(study), FindResults(study));
        RequireEarlierStages(study.Plan.Graph.WithAncestors(wanted), results);
        Remember(study);
        using var progress = new Progress();
        IExecutor executor = slurm is null
            ? new LocalExecutor(_workspace, request.Jobs, request.KeepGoing)
            : Cluster.Executor(slurm, study.Plan, request);
        var builder = new Builder(results, executor, progress, Shell.Cancellation);
        var publisher = wanted.Contains(study.Evaluation) ? StudyPublisher.Start(study.Plan, request) : null;
        try
        {
            if (_casualties.Build(study, wanted, builder) is not { } survivor)
            {
                publisher?.Abandon(interrupted: false);
                return null;
            }

            progress.Conclude(builder.Made.Count, wanted.Count);
            return Conclude(survivor, wanted, builder, publisher);
        }
        catch (Exception error)
        {
            publisher?.Abandon(interrupted: error is OperationCanceledException);
            throw;
        }
    }

    private int Conclude(Study study, List<Unit> wanted, Builder builder, StudyPublisher? publisher)
    {
        var notices = Notice.Summarise(study.Plan.Graph.Notices.Concat(builder.Results.NoticesOf(wanted)));
        Shell.Notify(notices);
        var exitCode = _casualties.Subjects.Count > 0 ? ExitCode.Failed : ExitCode.Done;
        if (publisher is not null)
        {
            exitCode = builder.Repairing(() => publisher.Publish(study.Evaluation, study.Findings, builder.Results, notices, _casualties.Subjects));
        }

        if (publisher is null && request is { Shard: var (index, count), Stage: null, Json: false })
        {
            Console.WriteLine($"Shard {index}/{count} is in {request.Workspace}. Join the shards with '{Tool.Name} artifacts merge', then run the study there.");
        }
        else if (request.IdsOnStdout || publisher is null)
        {
            UnitListing.PrintIds(wanted.FindAll(builder.Results.Has), builder.Made, request.Json);
        }

        return exitCode;
    }

    private IReadOnlyList<Unit> Scope(Study study) => request.Shard is var (index, count) ? study.Shard(index, count) : study.Plan.Graph.Units;

    private List<Unit> Wanted(Study study) => [.. Scope(study).Where(unit => request.Stage is null || unit.Stage == request.Stage)];

    private Results FindResults(Study study) => Results.Find(_workspace.Store, Scope(study), request.Jobs);

    private void Remember(Study study) =>
        new StudyLedger(_workspace).Record(study.Plan.Name, request.Identity, Scope(study).Select(unit => unit.Id));

    private void RequireEarlierStages(IReadOnlyList<Unit> needed, Results results)
    {
        var missing = needed.Where(unit => request.Stage is not null && unit.Stage != request.Stage && !results.Has(unit)).ToList();
        var stages = StageNames.InOrder.Where(stage => missing.Exists(unit => unit.Stage == stage)).ToList();
        if (stages.Count > 0)
        {
            throw new InputException($"{request.Stage} needs artifacts that {request.Workspace} does not hold for these settings. "
                + $"Run '{Tool.Name} {stages[0]}' first{string.Concat(stages.Skip(1).Select(stage => $", then {stage}"))}.");
        }
    }
}

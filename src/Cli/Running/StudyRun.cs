using System.Text.Json.Nodes;
using BciPipeline.Cli.Publishing;
using BciPipeline.Common;
using BciPipeline.Engine;
using BciPipeline.Engine.Work;
using BciPipeline.Stages;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Cli.Running;

/// <summary>One <c>run</c> or stage command: plan, make what is missing, publish.</summary>
internal sealed class StudyRun(RunRequest request)
{
    private readonly Workspace _workspace = new(request.Workspace);

    public int Execute()
    {
        var manifest = ManifestSource.Load(request);
        var study = Study.Create(manifest, request.Methods, _workspace, request.Jobs, request.DryRun, Shell.Cancellation);
        var scope = request.Shard is var (index, count) ? study.Shard(index, count) : study.Plan.Graph.Units;
        List<Unit> wanted = [.. scope.Where(unit => request.Stage is null || unit.Stage == request.Stage)];
        if (request.DryRun)
        {
            DryRun.Print(study.Plan, wanted, FindResults(scope), request.Json);
            return ExitCode.Done;
        }

        using var inUse = WorkspaceLock.Shared(_workspace, Console.Error.WriteLine, Shell.Cancellation);
        var results = FindResults(scope);
        RequireEarlierStages(study.Plan.Graph.WithAncestors(wanted), results);
        new StudyLedger(_workspace).Record(study.Plan.Name, request.Identity, scope.Select(unit => unit.Id));
        var publisher = wanted.Contains(study.Evaluation) ? StudyPublisher.Start(study.Plan, request) : null;
        try
        {
            return Build(study, wanted, results, publisher);
        }
        catch (Exception error)
        {
            publisher?.Abandon(interrupted: error is OperationCanceledException);
            throw;
        }
    }

    private int Build(Study study, List<Unit> wanted, Results results, StudyPublisher? publisher)
    {
        using var progress = new Progress();
        var builder = new Builder(results, new LocalExecutor(_workspace, request.Jobs, request.KeepGoing), progress, Shell.Cancellation);
        if (builder.Build(wanted) is [var failure, ..])
        {
            throw new UnitFailedException(failure);
        }

        progress.Conclude(builder.Made.Count, wanted.Count);
        var notices = Notice.Summarise(study.Plan.Graph.Notices.Concat(results.NoticesOf(wanted)));
        foreach (var notice in notices)
        {
            Console.Error.WriteLine($"notice: {notice}");
        }

        var exitCode = publisher is null
            ? ExitCode.Done
            : builder.Repairing(() => publisher.Publish(study.Evaluation, study.Findings, results, notices, failedSubjects: []));
        if (request.IdsOnStdout || publisher is null)
        {
            PrintIds(wanted, builder.Made);
        }

        return exitCode;
    }

    private Results FindResults(IReadOnlyList<Unit> units) => Results.Find(_workspace.Store, units, request.Jobs);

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

    private void PrintIds(List<Unit> units, IReadOnlyList<Unit> made)
    {
        var written = made.ToHashSet();
        Console.Out.Write(request.Json
            ? units.ToJsonArray(unit => new JsonObject
            {
                ["id"] = unit.Id,
                ["stage"] = unit.Stage,
                ["kind"] = unit.Recipe.Kind,
                ["name"] = unit.Name,
                ["reused"] = !written.Contains(unit),
            }).ToJsonString() + "\n"
            : string.Concat(units.Select(unit => unit.Id + "\n")));
    }
}

using BciPipeline.Engine;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Evaluate;
using BciPipeline.Stages.Ingest;

namespace BciPipeline.Stages.Studies;

/// <param name="Methods">The names of the methods to keep; all if it is empty.</param>
public sealed record StudyOptions(IReadOnlyList<string> Methods, int Jobs, bool DryRun = false, bool AllowCommands = false);

/// <summary>A study's whole work graph. Planning it checks the manifest against the data and runs no unit.</summary>
public sealed record Study(StudyPlan Plan, IReadOnlyList<Findings> Findings, Unit<Evaluation> Evaluation)
{
    /// <summary>The subjects that are tested, in the cohort's order.</summary>
    public IReadOnlyList<string> Targets => [.. Outcomes.Select(outcome => outcome.Subject).Distinct()];

    public IEnumerable<Outcome> Outcomes => Findings.SelectMany(findings => findings.Outcomes);

    public static Study Create(Manifest manifest, Workspace workspace, StudyOptions options, CancellationToken cancellation)
    {
        var graph = new WorkGraph();
        var defined = MethodGrid.Define(manifest, Families.All);
        MethodGrid.NoticeIdleKeys(graph, manifest, defined.Select(each => each.Method));
        var picked = MethodGrid.Pick(defined, options.Methods);
        var cohort = (picked.DistinctBy(each => each.Family).ToList() is [var only] ? only.Family.OwnCohort(graph, manifest.Points[0]) : null)
            ?? IngestStage.Plan(graph, manifest.Points[0], workspace, options.Jobs, options.DryRun, cancellation);
        var name = manifest.Points[0].GetOr(StudySettings.Name, Path.GetFileNameWithoutExtension(manifest.Path));
        var plan = new StudyPlan(name, manifest, workspace, graph, cohort, [.. picked.Select(each => each.Method)])
        {
            AllMethods = [.. defined.Select(each => each.Method)],
            AllowCommands = options.AllowCommands,
            HasOverrides = (manifest.Overridden.Count > 0 || defined.Count < manifest.Points.Count)
                && !manifest.Overridden.Contains(EvaluateSettings.Baseline.Key),
        };
        List<Findings> findings = [.. picked.GroupBy(each => each.Family, each => each.Method).Select(group => group.Key.Plan(plan, [.. group]))];
        return new(plan, findings, EvaluateStage.Summarise(plan, findings));
    }

    /// <summary>The units that the folds of shard <paramref name="index"/> (from 1) of <paramref name="count"/> need.</summary>
    public IReadOnlyList<Unit> Shard(int index, int count)
    {
        var subjects = Targets.Where((_, i) => i % count == index - 1).ToHashSet();
        var own = Plan.Graph.Units.Where(unit => subjects.Contains(unit.Name));
        return Plan.Graph.WithAncestors(Outcomes.Where(outcome => subjects.Contains(outcome.Subject)).Select(outcome => outcome.Scores).Concat(own));
    }

    /// <summary>The study without the folds of <paramref name="subjects"/>.</summary>
    public Study Without(IReadOnlyCollection<string> subjects)
    {
        List<Findings> rest = [.. Findings.Select(each => each with { Outcomes = [.. each.Outcomes.Where(outcome => !subjects.Contains(outcome.Subject))] })];
        return new(Plan, rest, EvaluateStage.Summarise(Plan, rest));
    }
}

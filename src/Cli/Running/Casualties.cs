using BciPipeline.Common;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Ingest;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Cli.Running;

/// <summary>
/// What <c>--keep-going</c> does. A subject whose fold fails loses that fold; one whose data fail would take every fold
/// that learns from them along, and so leaves the cohort.
/// </summary>
internal sealed class Casualties(bool keepGoing)
{
    private readonly List<string> _excluded = [];
    private readonly List<string> _untested = [];

    /// <summary>The subjects without a result.</summary>
    public IReadOnlyList<string> Subjects => [.. _excluded.Union(_untested).Order(NaturalOrder.Instance)];

    public Study Plan(Manifest manifest, Func<Manifest, Study> plan)
    {
        while (true)
        {
            try
            {
                return plan(_excluded.Count == 0 ? manifest : manifest with { Points = [.. manifest.Points.Select(WithoutExcluded)] });
            }
            catch (SubjectException error) when (keepGoing && !_excluded.Contains(error.Subject))
            {
                Shell.Report(error);
                _excluded.Add(error.Subject);
            }
        }
    }

    /// <returns>What is left of the study, or null if it must be planned again.</returns>
    public Study? Build(Study study, IReadOnlyList<Unit> wanted, Builder builder)
    {
        var failures = builder.Build(wanted);
        if (failures.Count == 0)
        {
            return study;
        }

        var culprits = failures.Select(failure => failure.Unit.Name).Distinct().ToList();
        var cohort = study.Plan.Cohort.Subjects.Select(subject => subject.Name).ToList();
        if (!keepGoing || culprits.Except(cohort).Any() || culprits.Count == cohort.Count || failures.Any(failure => failure.Error is IOException))
        {
            throw new UnitFailedException(failures[0]);
        }

        foreach (var failure in failures.DistinctBy(failure => failure.Unit.Name))
        {
            Shell.Report(new UnitFailedException(failure));
        }

        var doomed = failures.Select(failure => failure.Unit).ToHashSet();
        foreach (var unit in study.Plan.Graph.Units.Where(unit => unit.Inputs.Any(doomed.Contains)))
        {
            doomed.Add(unit);
        }

        if (study.Outcomes.Any(outcome => doomed.Contains(outcome.Scores) && !culprits.Contains(outcome.Subject)))
        {
            _excluded.AddRange(culprits);
            return null;
        }

        _untested.AddRange(culprits);
        var rest = study.Without(culprits);
        return wanted.Contains(study.Evaluation) && builder.Build([rest.Evaluation]) is [var last, ..] ? throw new UnitFailedException(last) : rest;
    }

    private Settings WithoutExcluded(Settings point) =>
        point.With(IngestSettings.Exclude, [.. point.GetOr(IngestSettings.Exclude, []), .. _excluded]);
}

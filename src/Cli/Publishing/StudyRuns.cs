using System.Text;
using BciPipeline.Common;
using BciPipeline.Engine.Work;
using BciPipeline.Reports;
using BciPipeline.Reports.Documents;
using BciPipeline.Stages.Evaluate;
using BciPipeline.Stages.Evaluate.Summaries;
using BciPipeline.Stages.Studies;
using BciPipeline.Tracking.Runs;

namespace BciPipeline.Cli.Publishing;

/// <summary>Describes a study as tracked runs: a parent for the whole, and a child for each method.</summary>
internal sealed class StudyRuns(StudyPlan plan, Provenance provenance)
{
    private const string SubjectsTable = "tables/subjects.json";

    private readonly TrackedFile _manifest = new("manifest.yaml") { Text = provenance.ResolvedManifest };

    /// <summary>The parent run, with what is known before any work.</summary>
    public TrackedRun Parent()
    {
        var run = Run(plan.Name, provenance.Design.Shared);
        foreach (var factor in provenance.Design.Factors)
        {
            run.Parameters[factor.Key] = $"[{string.Join(", ", factor.Levels)}]";
        }

        var description = Markup.EscapeMarkdown(plan.Settings.GetOr(StudySettings.Description, ""));
        run.Tags[MlflowTags.Description] = (plan.Cohort.IsSimulated ? "**Simulated data.** " : "") + description;
        return run;
    }

    /// <summary>Adds the results to the parent, and gives the children.</summary>
    public List<TrackedRun> Complete(
        TrackedRun parent, Publication study, Deliverables files, IReadOnlyList<Outcome> outcomes, Results results)
    {
        var (summary, report) = (study.Evaluation.Summary, new TrackedFile("report.html") { Text = files.Report });
        var standings = study.Rankings.SelectMany(ranking => ranking.Standings).ToList();
        var (figures, artifact) = (study.Evaluation.MethodFigures(), study.Evaluation.Artifact);
        var children = new OrderedDictionary<MethodId, TrackedRun>();
        foreach (var method in provenance.Design.Methods)
        {
            var run = children[method] = Run(summary.Label(method), provenance.Design.SettingsOf(method));
            (run.Parameters["method"], run.Parameters["access"]) = (method.Name, method.Access);
            run.Files.Add(report);
            AddScores(run, summary, [.. summary.Scores.Where(scores => scores.Method == method)]);
            if (standings.Find(standing => standing.Scores.Method == method) is { } standing)
            {
                AddStanding(run, standing, summary.Subjects);
                run.Files.Add(new("figures/scores.svg") { Text = figures[standing.Label] });
            }
        }

        AddCurves(children, outcomes, results);
        AddModels(children, outcomes, results);
        parent.Files.AddRange(
        [
            report,
            new(Evaluation.ScoresFile) { Source = artifact.PathOf(Evaluation.ScoresFile) },
            new(Evaluation.SummaryFile) { Source = artifact.PathOf(Evaluation.SummaryFile) },
            new("timings.csv") { Text = files.Timings },
            .. files.Figures.Select(
                figure => new TrackedFile($"figures/{TrackingKey.FileName(figure.Name.Replace('/', '.'))}.svg") { Text = figure.Svg }),
        ]);
        AddOverview(parent, study, standings);
        foreach (var run in children.Values.Append(parent).Where(_ => study.FailedSubjects.Count > 0))
        {
            run.Tags["failed_subjects"] = string.Join(", ", study.FailedSubjects);
        }

        return [.. children.Values];
    }

    /// <summary>A metric's name as one part of a key: a file store cannot hold both <c>r</c> and <c>r/speed</c>.</summary>
    private static string Key(string metric) => TrackingKey.Part(metric.Replace('/', '.'));

    private static void AddScores(TrackedRun run, Summary summary, List<MethodScores> metrics)
    {
        var columns = metrics.ConvertAll(scores => scores.BySubject());
        foreach (var (scores, values) in metrics.Zip(columns))
        {
            run.Metrics.Add(new(Key(scores.Metric), MethodScores.Mean(values)));
            var (key, curve) = ($"{Key(scores.Metric)}_by_labelled", scores.ByBudget());
            for (var i = 0; i < curve.Length && curve.Length > 1; i++)
            {
                run.Metrics.Add(new(key, curve[i], scores.Budgets[i]));
            }
        }

        AddTable(run, summary.Subjects, metrics.ConvertAll(scores => scores.Metric), columns);
    }

    private static void AddStanding(TrackedRun run, Standing standing, IReadOnlyList<string> subjects)
    {
        var key = Key(standing.Scores.Metric);
        run.Metrics.AddRange([new($"{key}_low", standing.Estimate.Low), new($"{key}_high", standing.Estimate.High)]);
        if (standing.Comparison is { } comparison)
        {
            run.Metrics.AddRange([new("baseline_gain", comparison.Difference.Mean), new("baseline_p", comparison.AdjustedP)]);
        }

        run.Metrics.AddRange(
            subjects.Select((subject, i) => new Metric($"{key}_by_subject/{TrackingKey.Part(subject)}", standing.BySubject[i])));
    }

    private static void AddOverview(TrackedRun parent, Publication study, List<Standing> standings)
    {
        parent.Metrics.AddRange(study.Rankings.Select(
            ranking => new Metric($"best_{Key(ranking.Format.Metric)}", ranking.Standings[0].Estimate.Mean)));
        if (standings is [var best, ..])
        {
            parent.Tags["best_method"] = best.Label;
        }

        if (study.Expectations.Count > 0)
        {
            parent.Tags["expectations"] = study.MissesExpectations ? "missed" : "met";
        }

        AddTable(
            parent,
            study.Evaluation.Summary.Subjects,
            standings.ConvertAll(each => each.Label),
            standings.ConvertAll(each => each.BySubject));
    }

    private static void AddTable(TrackedRun run, IReadOnlyList<string> subjects, List<string> headings, List<double[]> columns)
    {
        var json = new StringBuilder("{\"columns\": [\"subject\"");
        headings.ForEach(heading => json.Append(", ").Append(Quoting.Quote(heading)));
        json.Append("], \"data\": [");
        for (var row = 0; row < subjects.Count; row++)
        {
            json.Append(row == 0 ? "\n[" : ",\n[").Append(Quoting.Quote(subjects[row]));
            foreach (var column in columns)
            {
                json.Append(", ").Append(double.IsFinite(column[row]) ? column[row].ToString("G6") : "null");
            }

            json.Append(']');
        }

        run.Files.Add(new(SubjectsTable) { Text = json.Append("]}\n").ToString() });
        run.Tags[MlflowTags.Tables] = $$"""[{"path": "{{SubjectsTable}}", "type": "table"}]""";
    }

    /// <summary>Each subject's curve, averaged over its outcomes, and the mean of those that reach each step.</summary>
    private static void AddCurves(OrderedDictionary<MethodId, TrackedRun> runs, IReadOnlyList<Outcome> outcomes, Results results)
    {
        var curves = outcomes.SelectMany(
            outcome => (outcome.Curves?.Invoke(results) ?? []).Select(curve => new SubjectCurve(outcome.Subject, curve)));
        foreach (var ofMethod in curves.GroupBy(each => MethodId.Of(each.Curve.Method)))
        {
            foreach (var named in ofMethod.GroupBy(each => Key(each.Curve.Name)))
            {
                var keyed = named.GroupBy(each => $"{named.Key}_by_subject/{TrackingKey.Part(each.Subject)}").Prepend(named);
                runs[ofMethod.Key].Metrics.AddRange(
                    from same in keyed
                    from step in Enumerable.Range(0, same.Max(each => each.Curve.Values.Count))
                    let reached = same.Where(each => step < each.Curve.Values.Count)
                    select new Metric(same.Key, reached.Average(each => each.Curve.Values[step]), step));
            }
        }
    }

    private void AddModels(OrderedDictionary<MethodId, TrackedRun> runs, IReadOnlyList<Outcome> outcomes, Results results)
    {
        // MLflow refuses a dot in a model's name.
        static string Name(string text) => TrackingKey.Part(text).Replace(".", "_x2E_");
        foreach (var file in outcomes.SelectMany(outcome => outcome.Models?.Invoke(results) ?? []))
        {
            var run = runs[MethodId.Of(file.Method)];
            if (!run.Models.Exists(model => model.Name == Name(file.Name)))
            {
                run.Models.Add(new(Name(file.Name), file.Path)
                {
                    Inputs = [.. file.Inputs.Select(input => new Tensor(input.Name, input.Shape))],
                    Outputs = [.. file.Outputs.Select(output => new Tensor(output.Name, output.Shape))],
                    RegisterAs = plan.Settings.Get(EvaluateSettings.Register)
                        ? $"{plan.Name} {run.Name} {file.Name}".Replace('/', '-').Replace(':', '-')
                        : null,
                });
            }
        }
    }

    private TrackedRun Run(string name, IEnumerable<KeyValuePair<string, string>> settings)
    {
        var (run, cohort) = (new TrackedRun(name, provenance.Started.ToUnixTimeMilliseconds()), plan.Cohort);
        foreach (var (key, value) in settings)
        {
            run.Parameters[key] = value;
        }

        run.Tags[MlflowTags.User] = Environment.UserName;
        run.Tags[MlflowTags.SourceName] = plan.Manifest.Path;
        run.Tags[MlflowTags.SourceType] = "LOCAL";
        if (provenance.Checkout is var (commit, branch))
        {
            (run.Tags[MlflowTags.GitCommit], run.Tags[MlflowTags.GitBranch]) = (commit, branch ?? "HEAD");
        }

        run.Tags["study"] = plan.Name;
        run.Tags["tool_version"] = Tool.Version;
        run.Tags["data"] = cohort.IsSimulated ? "simulated" : "recorded";
        run.Datasets.Add(new(
            cohort.Dataset,
            cohort.Digest,
            $$"""{"uri": {{Quoting.Quote(cohort.Path)}}}""",
            $$"""{"subjects": {{cohort.Subjects.Count}}}"""));
        run.Files.Add(_manifest);
        return run;
    }

    private sealed record SubjectCurve(string Subject, Curve Curve);
}

/// <summary>The files of a study that are made anew on every run.</summary>
internal sealed record Deliverables(string Report, string Timings, IReadOnlyList<Drawing> Figures);

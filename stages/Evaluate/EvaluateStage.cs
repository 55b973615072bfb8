using BciPipeline.Common;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Evaluate.Csv;
using BciPipeline.Stages.Evaluate.Sections;
using BciPipeline.Stages.Evaluate.Summaries;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Evaluate;

/// <summary>The only stage that reads the labels of test trials.</summary>
public static class EvaluateStage
{
    private static readonly ArtifactKind<Scores> FoldKind = Scores.Kind("scores", 1);

    /// <summary>What a unit knows from planning, spelt out so that its id covers it.</summary>
    internal static readonly Setting<IReadOnlyList<string>> Planned = new("planned", ValueKind.ListOf(ValueKind.Text), "");

    /// <summary>Plans the scoring of one fold's predictions with the <see cref="ClassificationScoring.Metrics"/>.</summary>
    public static Outcome Score(
        WorkGraph graph, string subject, string session, Unit<Labels> labels, IReadOnlyList<MethodPredictions> predictions)
    {
        List<Unit> inputs = [labels, .. predictions.Select(each => each.Predictions).Distinct()];
        string[] planned =
        [
            session,
            .. predictions.Select(
                each => $"{each.Method.Name}, {each.Method.AccessName}: {inputs.IndexOf(each.Predictions)} {each.Variant}"),
        ];
        var fold = new FoldPredictions(session, labels, predictions);
        var unit = graph.Add(
            FoldKind, subject, Settings.None.With(Planned, planned), inputs, context => ScoreFold(context, fold));
        return new(subject, unit) { Predictions = fold, Timings = results => SharedSeconds(results, predictions) };
    }

    /// <summary>Plans the unit that gathers every score of a study, and checks the names that the manifest refers to.</summary>
    public static Unit<Evaluation> Summarise(StudyPlan plan, IReadOnlyList<Findings> findings)
    {
        var metrics = findings.SelectMany(family => family.Metrics).Distinct().ToList();
        CheckBaseline(plan);
        CheckName(plan.Settings, EvaluateSettings.Metric, metrics);
        Expectation.Check(plan, metrics);

        var chosen = plan.Settings.GetOr(EvaluateSettings.Metric, "");
        var sources = findings.SelectMany(family => family.Outcomes.Select(
            outcome => new Source(outcome, family.Metrics.Contains(chosen) ? chosen : family.Metrics[0]))).ToList();
        var design = new Design(plan.Methods);
        var simulated = plan.Cohort.IsSimulated;
        var settings = plan.Settings
            .Only(EvaluateSettings.Baseline, EvaluateSettings.Test, EvaluateSettings.Alternative, EvaluateSettings.Correction)
            .With(Planned, [
                simulated ? "simulated" : "recorded",
                .. design.Lines(),
                .. sources.Select(source => $"{source.Outcome.Subject}: {source.Headline}")]);
        Unit[] inputs = [.. sources.Select(source => source.Outcome.Scores)];
        return plan.Graph.Add(Evaluation.Kind, "", settings, inputs, context => Gather(context, sources, design, simulated));
    }

    /// <summary>Refuses a value that is given and is none of <paramref name="known"/>.</summary>
    internal static void CheckName(Settings settings, Setting<string> setting, IReadOnlyList<string> known)
    {
        if (settings.Has(setting) && settings.Get(setting) is var name && !known.Contains(name))
        {
            throw settings.Error(
                setting, $"this study has no {setting.Key} '{name}'. Did you mean '{Spelling.Nearest(name, known)}'?");
        }
    }

    private static void CheckBaseline(StudyPlan plan)
    {
        var names = plan.AllMethods.Select(method => method.Name).ToList();
        foreach (var baseline in plan.Settings.GetOr(EvaluateSettings.Baseline, []).Where(name => !names.Contains(name)))
        {
            var problem = $"the baseline '{baseline}' is not a method of this study";
            if (!plan.HasOverrides)
            {
                throw plan.Settings.Error(
                    EvaluateSettings.Baseline, $"{problem}. Did you mean '{Spelling.Nearest(baseline, names)}'?");
            }

            plan.Graph.Notice($"{problem}, so nothing is tested against it. Choose another with --set evaluate.baseline=NAME.");
        }
    }

    private static void ScoreFold(UnitContext context, FoldPredictions fold)
    {
        var labels = context.Read(fold.Labels);
        var (scores, scoring) = (new Scores(), new ClassificationScoring(labels.Values, labels.Classes.Count));
        foreach (var (method, predictions, variant) in fold.Methods)
        {
            var (id, groups) = (MethodId.Of(method), new Dictionary<int, ScoreGroup>());
            foreach (var set in context.Read(predictions).Sets)
            {
                if (set.Variant == variant)
                {
                    var budget = set.Labelled ?? ScoreGroup.None;
                    var group = groups.GetValueOrDefault(budget)
                        ?? (groups[budget] = scores.For(new(id, fold.Session, "", set.Labelled)));
                    scoring.Score(set, group);
                }
            }
        }

        scores.Tested = scoring.Tested;
        scores.Write(context.Output);
    }

    /// <summary>The time of the units that trained and adapted, split evenly among the methods that share them.</summary>
    private static IEnumerable<Timing> SharedSeconds(Results results, IReadOnlyList<MethodPredictions> predictions)
    {
        var users = new OrderedDictionary<Unit, List<Method>>();
        foreach (var (method, predicting, _) in predictions)
        {
            foreach (var unit in predicting.Inputs.Where(input => input.Stage == StageNames.Train).Append(predicting))
            {
                users.TryAdd(unit, []);
                users[unit].Add(method);
            }
        }

        return users.Keys.Where(results.Has).SelectMany(unit => users[unit].Select(
            method => new Timing(method, $"{unit.Stage}_seconds", results.ArtifactOf(unit).Record.Seconds / users[unit].Count)));
    }

    private static void Gather(UnitContext context, List<Source> sources, Design design, bool simulated)
    {
        var folds = sources.ConvertAll(
            source => new SubjectScores(source.Outcome.Subject, context.Read(source.Outcome.Scores), source.Headline));
        using (var file = NewFile.Create(context.Output.PathOf(Evaluation.ScoresFile)))
        {
            ScoresCsv.Write(file, folds);
        }

        var summary = Summary.Of(folds);
        summary.Write(context.Output);
        File.WriteAllText(context.Output.PathOf(Evaluation.SummaryFile), SummaryCsv.Text(summary));
        var study = new StudyView(summary, Ranking.All(summary, context.Settings), design, simulated);
        SavedSections.Write(context.Output, study.Sections());
        Evaluation.WriteMethodFigures(context.Output, study.MethodFigures());
    }

    private sealed record Source(Outcome Outcome, string Headline);
}

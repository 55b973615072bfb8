using BciPipeline.Engine.Manifests;
using BciPipeline.Reports.Documents;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Evaluate.Summaries;

public enum Verdict
{
    Met,
    Missed,

    /// <summary>The method was left out with --methods.</summary>
    Skipped,
}

/// <summary>
/// An entry of a manifest's <c>expect</c>, beside what the study measured; that is NaN if it has no such score.
/// </summary>
public sealed record Expectation(
    string Method,
    string Metric,
    IReadOnlyList<int> Labelled,
    double Expected,
    double Tolerance,
    double Measured,
    Verdict Verdict)
{
    private static readonly Setting<string> MethodField = new("method", ValueKind.Text, "the method's name, as in scores.csv.");
    private static readonly Setting<string> AccessField = new("access", ValueKind.Text, "the access, if the name has several.");
    private static readonly Setting<string> MetricField = new(
        "metric", ValueKind.Text, "the metric; by default, that of the ranking.");

    private static readonly Setting<IReadOnlyList<int>> LabelledField =
        new("labelled", ValueKind.ListOf(ValueKind.Integer()), "the budgets to average; by default, those of the ranking.");

    private static readonly Setting<double> ValueField = new(
        "value", ValueKind.Number(), "the mean over subjects; accuracies are fractions.");
    private static readonly Setting<double> ToleranceField = new(
        "tolerance", ValueKind.Number(0), "how far the mean may be from the value.");

    internal static IReadOnlyList<Setting> Fields { get; } =
        [MethodField, AccessField, MetricField, LabelledField, ValueField, ToleranceField];

    public static IReadOnlyList<Expectation> Judge(StudyPlan plan, Summary summary) =>
        [.. plan.Settings.GetOr(EvaluateSettings.Expect, []).Select(entry => Judge(entry, plan, summary))];

    /// <summary>How many were met, missed and skipped, in words.</summary>
    public static string Tally(IReadOnlyList<Expectation> expectations)
    {
        string Count(Verdict verdict, string word) =>
            expectations.Count(each => each.Verdict == verdict) is > 0 and var count ? $", {count} {word}" : "";
        return $"{expectations.Count(each => each.Verdict == Verdict.Met)} of {expectations.Count} met"
            + Count(Verdict.Missed, "missed") + Count(Verdict.Skipped, "not run");
    }

    /// <summary>In the manifest's units, so that a number can be copied into it.</summary>
    public static Table ToTable(IEnumerable<Expectation> expectations) => new(
        "Means over subjects against the manifest's expect. Accuracies are fractions here.",
        [
            new("method", IsText: true), new("metric", IsText: true), new("labelled"), new("expected"), new("measured"),
            new("difference"), new("tolerance"), new("verdict", IsText: true),
        ],
        [
            .. expectations.Select(each => new Cell[]
            {
                each.Method, each.Metric, MethodScores.Describe(each.Labelled), $"{each.Expected:F4}",
                double.IsNaN(each.Measured) ? "no score" : $"{each.Measured:F4}",
                MetricFormat.Signed(each.Measured - each.Expected, 4), $"{each.Tolerance}",
                each.Verdict switch
                {
                    Verdict.Met => "met",
                    Verdict.Missed => new Cell("MISSED", Emphasis.Strong),
                    _ => "not run",
                },
            }),
        ]);

    /// <summary>Refuses, before any work, an entry that could never be met as it is written.</summary>
    internal static void Check(StudyPlan plan, IReadOnlyList<string> metrics)
    {
        CheckMethods(plan.Settings, plan.AllMethods);
        foreach (var entry in plan.Settings.GetOr(EvaluateSettings.Expect, []))
        {
            var (name, value, _) = (entry.Get(MethodField), entry.Get(ValueField), entry.Get(ToleranceField));
            if (plan.Methods.Any(method => method.Name == name))
            {
                EvaluateStage.CheckName(entry, MetricField, metrics);
            }

            if (value > 1 && new MetricFormat(entry.GetOr(MetricField, metrics.Count > 0 ? metrics[0] : "")).IsAccuracy)
            {
                throw entry.Error(
                    ValueField, $"accuracies are fractions. Write {value / 100:G10} for {value}%, and scale the tolerance too.");
            }
        }
    }

    /// <summary>The part of <see cref="Check"/> that needs no data: each entry names exactly one method.</summary>
    internal static void CheckMethods(Settings settings, IReadOnlyList<Method> methods)
    {
        foreach (var entry in settings.GetOr(EvaluateSettings.Expect, []))
        {
            var name = entry.Get(MethodField);
            EvaluateStage.CheckName(entry, MethodField, [.. methods.Select(method => method.Name)]);
            var accesses = methods.Where(method => method.Name == name).Select(method => method.AccessName).ToList();
            EvaluateStage.CheckName(entry, AccessField, accesses);
            if (accesses.Count > 1 && !entry.Has(AccessField))
            {
                throw entry.Error(
                    MethodField, $"{name} is run with several kinds of access. Add access: {string.Join(" or ", accesses)}.");
            }
        }
    }

    private static Expectation Judge(Settings entry, StudyPlan plan, Summary summary)
    {
        var (name, expected, tolerance) = (entry.Get(MethodField), entry.Get(ValueField), entry.Get(ToleranceField));
        var method = plan.Methods.Select(MethodId.Of)
            .FirstOrDefault(method => method.Name == name && method.Access == entry.GetOr(AccessField, method.Access));
        var metric = entry.GetOr(MetricField, "");
        var scores = summary.Scores.FirstOrDefault(
            each => each.Method == method && (metric == "" ? each.IsHeadline : each.Metric == metric));
        var labelled = entry.GetOr(LabelledField, []) is { Count: > 0 } given
            ? [.. given.Distinct().Order()]
            : scores?.RankedBudgets ?? [];
        var measured = scores is not null && labelled.All(scores.Budgets.Contains)
            ? MethodScores.Mean(scores.BySubject(labelled))
            : double.NaN;
        // The slack keeps a mean that lies exactly on the limit from missing it by rounding.
        var verdict = method is null
            ? Verdict.Skipped
            : Math.Abs(measured - expected) <= tolerance + 1e-12 ? Verdict.Met : Verdict.Missed;
        var label = method is null ? name : summary.Label(method);
        return new(label, scores?.Metric ?? metric, labelled, expected, tolerance, measured, verdict);
    }
}

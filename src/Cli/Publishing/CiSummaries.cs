using System.Text;
using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Reports;
using BciPipeline.Stages.Evaluate.Summaries;
using BciPipeline.Tracking.Runs;

namespace BciPipeline.Cli.Publishing;

/// <summary>A study in the forms that CI systems and scripts read.</summary>
internal static class CiSummaries
{
    public const string JsonFile = "summary.json";

    public static string Markdown(Publication study)
    {
        var text = new StringBuilder($"## {Markup.EscapeMarkdown(study.Plan.Name)}\n\n");
        foreach (var (heading, caveat) in study.Caveats())
        {
            text.Append($"**{heading}** {Markup.EscapeMarkdown(caveat)}\n\n");
        }

        if (study.Expectations.Count > 0)
        {
            text.Append($"**Expectations: {Expectation.Tally(study.Expectations)}.**\n\n");
            text.Append(Expectation.ToTable(study.Expectations.OrderBy(each => each.Verdict != Verdict.Missed)).ToMarkdown())
                .Append('\n');
        }

        return text.AppendJoin('\n', study.Rankings.Select(
            ranking => $"{Markup.EscapeMarkdown(ranking.Finding())}\n\n{ranking.ToTable().ToMarkdown()}")).ToString();
    }

    /// <summary>One test case for the study's completeness, and one for each expectation.</summary>
    public static string JUnit(Publication study)
    {
        var suite = Markup.Escape(study.Plan.Name + (study.Plan.Cohort.IsSimulated ? " (simulated data)" : ""));
        var cases = new StringBuilder();
        void Case(string name, string? outcome, string message) => cases
            .Append($"    <testcase classname=\"{suite}\" name=\"{Markup.Escape(name)}\"")
            .Append(outcome is null ? "/>\n" : $"><{outcome} message=\"{Markup.Escape(message)}\"/></testcase>\n");

        var partial = study.FailedSubjects.Count > 0;
        Case("every subject is scored", partial ? "failure" : null, $"failed: {string.Join(", ", study.FailedSubjects)}");
        foreach (var each in study.Expectations)
        {
            var budgets = MethodScores.Describe(each.Labelled) is { Length: > 0 } labelled ? $" at {labelled} labelled" : "";
            var measured = double.IsNaN(each.Measured) ? "there is no such score" : $"measured {each.Measured:F4}";
            Case(
                $"{each.Method} {each.Metric}{budgets}",
                each.Verdict switch { Verdict.Met => null, Verdict.Missed => "failure", _ => "skipped" },
                each.Verdict == Verdict.Skipped
                    ? "left out with --methods"
                    : $"expected {each.Expected} ± {each.Tolerance}, but {measured}");
        }

        var failures = study.Expectations.Count(each => each.Verdict == Verdict.Missed) + (partial ? 1 : 0);
        var skipped = study.Expectations.Count(each => each.Verdict == Verdict.Skipped);
        return $"""
            <?xml version="1.0" encoding="utf-8"?>
            <testsuites>
              <testsuite name="{suite}" tests="{study.Expectations.Count + 1}" failures="{failures}" errors="0" skipped="{skipped}">
            {cases}  </testsuite>
            </testsuites>

            """;
    }

    public static JsonObject Json(Publication study) => new()
    {
        ["study"] = study.Plan.Name,
        ["simulated"] = study.Plan.Cohort.IsSimulated,
        ["failed_subjects"] = study.FailedSubjects.ToJsonArray(),
        ["ranking"] = study.Rankings.SelectMany(ranking => ranking.Standings).ToJsonArray(each => new JsonObject
        {
            ["method"] = each.Scores.Method.Name,
            ["access"] = each.Scores.Method.Access,
            ["metric"] = each.Scores.Metric,
            ["labelled"] = Budgets(each.Scores.RankedBudgets),
            ["subjects"] = each.Estimate.Count,
            ["mean"] = Number(each.Estimate.Mean),
            ["low"] = Number(each.Estimate.Low),
            ["high"] = Number(each.Estimate.High),
            ["baseline"] = each.Baseline,
            ["gain"] = Number(each.Comparison?.Difference.Mean),
            ["p"] = Number(each.Comparison?.P),
            ["p_adjusted"] = Number(each.Comparison?.AdjustedP),
        }),
        ["expectations"] = study.Expectations.ToJsonArray(each => new JsonObject
        {
            ["method"] = each.Method,
            ["metric"] = each.Metric,
            ["labelled"] = Budgets(each.Labelled),
            ["value"] = each.Expected,
            ["tolerance"] = each.Tolerance,
            ["measured"] = Number(each.Measured),
            ["verdict"] = each.Verdict.ToString().ToLowerInvariant(),
        }),
        ["notices"] = study.Notices.ToJsonArray(),
    };

    /// <summary>
    /// A manifest that expects today's numbers: each method's score, and its score without labels if it has both.
    /// </summary>
    public static string Pins(Publication study)
    {
        var text = new StringBuilder(study.Plan.Cohort.IsSimulated ? "# Measured on simulated data.\nexpect:\n" : "expect:\n");
        foreach (var scores in study.Evaluation.Summary.Scores.Where(scores => scores.IsHeadline))
        {
            var (name, access) = scores.Method;
            var method =
                Quoting.Quote(name) + (study.Evaluation.Summary.Label(scores.Method) == name ? "" : $", access: {access}");
            void Pin(string labelled, double[] values) => text.Append(
                $"  - {{ method: {method}, metric: {Quoting.Quote(scores.Metric)},{labelled} "
                + $"value: {MethodScores.Mean(values):F4}, tolerance: 0.002 }}\n");
            Pin("", scores.BySubject());
            if (scores.Budgets is [0, _, ..])
            {
                Pin(" labelled: [0],", scores.Values[0]);
            }
        }

        return text.ToString();
    }

    /// <summary>JSON has no NaN, so what is undefined is null.</summary>
    public static JsonNode? Number(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    public static JsonArray Budgets(IEnumerable<int> budgets) =>
        budgets.Where(budget => budget >= 0).ToJsonArray(budget => budget);
}

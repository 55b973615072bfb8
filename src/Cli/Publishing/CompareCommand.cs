using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Engine.Manifests;
using BciPipeline.Numerics.Statistics;
using BciPipeline.Stages.Evaluate;
using BciPipeline.Stages.Evaluate.Csv;
using BciPipeline.Stages.Evaluate.Summaries;

namespace BciPipeline.Cli.Publishing;

/// <summary><c>compare A B</c>: two results side by side, with paired tests over their common subjects.</summary>
internal static class CompareCommand
{
    public static Command Create()
    {
        static Option<string> Valued(string name, string value, string description) =>
            new(name) { HelpName = value, Description = description };
        Argument<string> first = new("A") { Description = "The reference: a folder of results, or its scores.csv." };
        Argument<string> second = new("B") { Description = "The result to test against it." };
        var metric = Valued("--metric", "NAME", "The metric to compare. [default: that of A's ranking]");
        var methodA = Valued(
            "--method-a", "NAME", "Tests every method of B against this one of A, instead of against its namesake.");
        var methodB = Valued("--method-b", "NAME", "Tests only this method of B.");
        var test = Valued("--test", "t|wilcoxon", "The paired test. [default: t]");
        var alternative = Valued(
            "--alternative", "two-sided|greater|less", "What is looked for; greater means B above A. [default: two-sided]");
        var correction = Valued("--correction", "holm|fdr|none", "How p-values allow for many methods. [default: holm]");
        var command = new Command("compare", "Set two results side by side, with paired tests and effect sizes.")
        {
            first, second, metric, methodA, methodB, test, alternative, correction, CommonOptions.Json,
        };
        command.SetAction(parsed =>
        {
            T Choice<T>(Option<string> option)
                where T : struct, Enum =>
                parsed.GetValue(option) is { } text
                    ? ValueKind.Choice<T>().Parse(new TextNode(new(option.Name), text), "it")
                    : default;
            var testing = new Testing(Choice<PairedTest>(test), Choice<Alternative>(alternative), Choice<Correction>(correction));
            var (a, b) = (Load(parsed.GetValue(first)!), Load(parsed.GetValue(second)!));
            var result = SideBySide.Of(
                new(a.Path, a.Summary, parsed.GetValue(methodA)),
                new(b.Path, b.Summary, parsed.GetValue(methodB)),
                parsed.GetValue(metric) ?? a.Metric,
                testing);
            Print(result, a, b, parsed.GetValue(CommonOptions.Json));
            return ExitCode.Done;
        });
        return command;
    }

    private static Result Load(string path)
    {
        var scores = Directory.Exists(path) ? Path.Combine(path, Evaluation.ScoresFile) : path;
        var summary = File.Exists(scores)
            ? Summary.Of(ScoresReader.Read(scores))
            : throw new InputException(
                $"{scores} does not exist. Name the --out folder of a study, or its {Evaluation.ScoresFile}.");
        var about = Path.GetFileName(scores) == Evaluation.ScoresFile ? About(scores) : null;
        var ranked = (about?["ranking"] as JsonArray)?.FirstOrDefault()?["metric"]?.ToString();
        return new(path, summary, ranked ?? summary.Scores[0].Metric, about?["simulated"]?.ToString() == "true");
    }

    /// <summary>What the study said of itself, which scores.csv has no column for.</summary>
    private static JsonObject? About(string scores)
    {
        try
        {
            var path = Path.Combine(Path.GetDirectoryName(scores)!, CiSummaries.JsonFile);
            return File.Exists(path) ? JsonNode.Parse(TextDecoding.Decode(File.ReadAllBytes(path))) as JsonObject : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static void Print(SideBySide result, Result a, Result b, bool asJson)
    {
        if (result.Unmatched.Count > 0)
        {
            Shell.Warn("not compared, for want of a counterpart with common subjects and budgets: "
                + $"{string.Join(", ", result.Unmatched)}.");
        }

        if (!asJson)
        {
            static string Name(Result side) => side.IsSimulated ? $"{side.Path} (simulated data)" : side.Path;
            Console.Out.Write($"A: {Name(a)}\nB: {Name(b)}\n\n{result.ToTable().ToText()}\n{result.Note}\n");
            return;
        }

        var json = new JsonObject
        {
            ["metric"] = result.Format.Metric,
            ["simulated"] = a.IsSimulated || b.IsSimulated,
            ["comparisons"] = result.Pairs.ToJsonArray(pair => new JsonObject
            {
                ["method_a"] = pair.A,
                ["method_b"] = pair.B,
                ["labelled"] = CiSummaries.Budgets(pair.Budgets),
                ["subjects"] = pair.Comparison.Difference.Count,
                ["a"] = CiSummaries.Number(pair.Comparison.Reference),
                ["b"] = CiSummaries.Number(pair.Comparison.Mean),
                ["gain"] = CiSummaries.Number(pair.Comparison.Difference.Mean),
                ["low"] = CiSummaries.Number(pair.Comparison.Difference.Low),
                ["high"] = CiSummaries.Number(pair.Comparison.Difference.High),
                ["effect_size"] = CiSummaries.Number(pair.Comparison.EffectSize),
                ["p"] = CiSummaries.Number(pair.Comparison.P),
                ["p_adjusted"] = CiSummaries.Number(pair.Comparison.AdjustedP),
            }),
        };
        Console.Out.WriteLine(json.ToJsonString());
    }

    private sealed record Result(string Path, Summary Summary, string Metric, bool IsSimulated);
}

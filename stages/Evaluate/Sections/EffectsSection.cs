using BciPipeline.Numerics.Statistics;
using BciPipeline.Reports.Documents;
using BciPipeline.Stages.Evaluate.Summaries;

namespace BciPipeline.Stages.Evaluate.Sections;

/// <summary>
/// Tables in the form of Wu et al. (2020): every method against the baseline (their table 2), and for each factor of the grid,
/// methods that differ in it alone (their tables 3, 4 and 6).
/// </summary>
internal static class EffectsSection
{
    public static IEnumerable<Block> Blocks(RankingView view)
    {
        var tables = view.Study.Design.Factors.Select(factor => OfFactor(view, factor)).OfType<Block>().ToList();
        if (tables.Count == 0)
        {
            return [];
        }

        var spread = view.InOrder.Any(standing => standing.Scores.RankedBudgets.Length > 1)
            ? " ± is the spread over the numbers of labelled trials, not over subjects."
            : "";
        var explanation = new Paragraph(
            $"Each row compares methods that differ in one step alone, by {view.Format.Heading}.{spread} " +
            (view.Format.IsAccuracy ? "The improvement is relative, 100·(new/old − 1). " : "The gain is new − old. ") +
            "It is underlined where it is not significant " +
            $"({Uncorrected(view).Description}, α = {Testing.Alpha}).");
        return view.InOrder.Any(standing => standing.Comparison is not null)
            ? [explanation, .. tables, new Folded("Every method against the baseline, in the same form", [AgainstBaseline(view)])]
            : [explanation, .. tables];
    }

    private static Table AgainstBaseline(RankingView view) => new(
        "The improvement of each method over the baseline.",
        [new("method", IsText: true), new(view.Format.Heading), Heading(view)],
        view.InOrder.ConvertAll(each => new[] { each.Label, Score(view, each), Improvement(view, each.Comparison) }));

    private static Table? OfFactor(RankingView view, Factor factor)
    {
        Standing? At(IEnumerable<Standing> alike, string level) => alike.FirstOrDefault(each => view.Level(each, factor) == level);
        var groups = view.InOrder.GroupBy(standing => view.Study.Design.LevelsBesides(standing.Scores.Method, factor))
            .Where(alike => alike.Count() > 1 && At(alike, factor.Levels[0]) is not null)
            .ToList();
        var others = factor.Levels.Skip(1).Where(level => groups.Exists(alike => At(alike, level) is not null)).ToList();
        var rows = groups.ConvertAll<Cell[]>(alike =>
        {
            var reference = At(alike, factor.Levels[0])!;
            Cell[] Cells(string level) => At(alike, level) is { } other
                ? [Score(view, other), Improvement(view, Uncorrected(view).Compare(other.BySubject, reference.BySubject))]
                : ["", ""];
            return [reference.Label, Score(view, reference), .. others.SelectMany(Cells)];
        });
        Column[] columns =
        [
            new("method", IsText: true),
            new(factor.Levels[0]),
            .. others.SelectMany(level => new Column[] { new(level), Heading(view) }),
        ];
        return others.Count == 0 ? null : new($"The effect of {factor.Key}, against {factor.Levels[0]}.", columns, rows);
    }

    private static Testing Uncorrected(RankingView view) => view.Ranking.Testing with { Correction = Correction.None };

    private static Cell Score(RankingView view, Standing standing)
    {
        var (mean, budgets) = (view.Format.Value(standing.Estimate.Mean, extra: 1), standing.Scores.RankedBudgets.Length);
        var spread = Descriptive.StandardDeviation(standing.Scores.ByBudget().AsSpan(^budgets..));
        return budgets > 1 ? $"{mean} ± {view.Format.Value(spread, extra: 1)}" : mean;
    }

    private static Column Heading(RankingView view) => new(view.Format.IsAccuracy ? "improvement (%)" : "gain");

    /// <summary>Only an accuracy stays far enough from zero for a ratio to mean something.</summary>
    private static Cell Improvement(RankingView view, Comparison? comparison) => comparison is null
        ? "–"
        : new Cell(
            view.Format.IsAccuracy
                ? MetricFormat.Signed(100 * comparison.Improvement, 2)
                : view.Format.Difference(comparison.Difference.Mean, extra: 1),
            comparison.P < Testing.Alpha ? Emphasis.None : Emphasis.Doubtful);
}

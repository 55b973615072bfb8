using BciPipeline.Reports.Charts;
using BciPipeline.Reports.Documents;
using BciPipeline.Stages.Evaluate.Summaries;

namespace BciPipeline.Stages.Evaluate.Sections;

internal static class RankingSection
{
    public static IEnumerable<Block> Blocks(RankingView view)
    {
        var (ranking, format) = (view.Ranking, view.Format);
        var axis = ranking.ChanceThreshold is { } threshold
            ? view.Axis with { Guides = [.. view.Axis.Guides, new(threshold, "above chance for one subject")] }
            : view.Axis;
        var rows = ranking.Standings.Select(each => new Interval(each.Label, each.Estimate.Mean, each.Estimate.Low, each.Estimate.High)
        {
            Points = each.BySubject,
            Note = (each.IsBaseline ? "baseline " : each.Comparison is { IsSignificant: true } ? "* " : "") + format.Value(each.Estimate.Mean),
            Colour = each.IsBaseline ? 1 : 0,
        });
        var star = ranking.Standings.Any(each => each.Comparison is not null) ? " A star marks a significant difference from the baseline." : "";
        return
        [
            new Paragraph(Finding(ranking)),
            view.Figure(
                "ranking",
                $"Mean {format.Metric} and its 95% confidence interval over subjects. Each grey dot is a subject.{star}",
                new IntervalChart(axis, [.. rows])),
            ranking.ToTable(view.Study.Summary),
        ];
    }

    private static string Finding(Ranking ranking)
    {
        var (best, format) = (ranking.Standings[0], ranking.Format);
        var interval = best.Estimate.Count > 1 ? $" (95% interval {format.Interval(best.Estimate.Low, best.Estimate.High)})" : "";
        var text = $"{best.Label} has {(ranking.Standings.Count > 1 ? "the highest" : "a")} mean {format.Metric}" +
            $"{(ranking.Standings.Count > 1 ? "," : " of")} {format.Value(best.Estimate.Mean)}{format.Unit}{interval}.";
        var tested = ranking.Standings.Select(standing => standing.Comparison).OfType<Comparison>().ToList();
        if (best.Comparison is not { } comparison)
        {
            return text;
        }

        var better = tested.Count(each => each.IsSignificant && each.Difference.Mean > 0);
        return $"{text} The baseline, {best.Baseline}, has {format.Value(comparison.Reference)}{format.Unit}. " +
            $"Significantly better than their baseline: {better} of {tested.Count} methods.";
    }
}

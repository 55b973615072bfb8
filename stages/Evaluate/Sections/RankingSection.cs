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
        static string Mark(Standing each) => each.IsBaseline ? "baseline " : each.Comparison is { IsSignificant: true } ? "* " : "";
        var rows = ranking.Standings.Select(
            each => new Interval(each.Label, each.Estimate.Mean, each.Estimate.Low, each.Estimate.High)
            {
                Points = each.BySubject,
                Note = Mark(each) + format.Value(each.Estimate.Mean),
                Colour = each.IsBaseline ? 1 : 0,
            });
        var star = ranking.Standings.Any(each => each.Comparison is not null)
            ? " A star marks a significant difference from the baseline."
            : "";
        return
        [
            view.Figure(
                "ranking",
                $"Mean {format.Metric} and its 95% confidence interval over subjects. Each grey dot is a subject.{star}",
                new IntervalChart(axis, [.. rows])),
            ranking.ToTable(view.Study.Summary),
        ];
    }
}

using BciPipeline.Reports.Charts;
using BciPipeline.Reports.Documents;
using BciPipeline.Stages.Evaluate.Summaries;

namespace BciPipeline.Stages.Evaluate.Sections;

/// <summary>How much subjects differ, which in this field is more than methods do.</summary>
internal static class SubjectsSection
{
    private const double MostRowsUnderOneHeading = 40;

    public static IEnumerable<Block> Blocks(RankingView view)
    {
        var (standings, subjects, format) = (view.Ranking.Standings, view.Study.Summary.Subjects, view.Format);
        var rows = subjects
            .Select((name, subject) => new Row(name, [.. standings.Select(standing => standing.BySubject[subject])]))
            .OrderByDescending(row => MethodScores.Mean(row.Values))
            .ToList();
        var values = rows.SelectMany(row => row.Values);
        var colours = view.Ranking.ChanceLevel is { } chance
            ? ColourBar.Diverging(view.Axis with { Guides = [] }, values, chance)
            : ColourBar.Sequential(view.Axis, values);
        var (methods, parts) =
            (standings.Select(each => each.Label).ToList(), Math.Ceiling(rows.Count / MostRowsUnderOneHeading));
        var maps = rows.Chunk((int)Math.Ceiling(rows.Count / parts)).Select(
            some => new HeatMap([.. some.Select(row => row.Name)], methods, [.. some.Select(row => row.Values)], colours)
            {
                LabelsOnTop = true,
                Format = format.IsAccuracy ? "0" : "0.00",
            });
        if (view.Ranking.ChanceThreshold is { } threshold)
        {
            var above = standings[0].BySubject.Count(value => value > threshold);
            yield return new Paragraph(
                $"With {standings[0].Label}, {above} of {standings[0].Estimate.Count} subjects score above "
                + $"{format.Value(threshold)}%, the limit of chance (p < {Testing.Alpha}).");
        }

        yield return view.Figure(
            "subjects",
            $"The {format.Metric} of each subject and method, both sorted by their mean."
                + (view.Ranking.ChanceLevel is null ? "" : " White is chance."),
            new Panels([.. maps]) { Key = colours });
    }

    public static Chart Alone(RankingView view, Standing standing) => new IntervalChart(
        view.Axis,
        [.. view.Study.Summary.Subjects.Select((name, i) => new Interval(name, standing.BySubject[i], double.NaN, double.NaN))])
    { Title = standing.Label, Width = 560 };

    private sealed record Row(string Name, double[] Values);
}

using BciPipeline.Decoding.Trajectory;
using BciPipeline.Numerics.Statistics;
using BciPipeline.Reports.Charts;
using BciPipeline.Reports.Documents;
using BciPipeline.Stages.Evaluate.Summaries;
using BciPipeline.Stages.Studies;
using static BciPipeline.Stages.Evaluate.Trajectory.TrajectoryScoring;

namespace BciPipeline.Stages.Evaluate.Trajectory;

/// <summary>How well the methods decode: block by block, pooled, and against each other.</summary>
internal sealed class PerformanceSections(IReadOnlyList<Method> methods, BlockScores scores, Captions captions)
{
    private static readonly Testing Wilcoxon = new(PairedTest.Wilcoxon, Alternative.TwoSided, Correction.Fdr);

    private static readonly (string Metric, string Title)[] Measures =
        [(TrajectoryScoring.Correlation, "|r|"), (SignalToNoise, "SNR (dB)")];

    public Section ByBlock()
    {
        var order =
            string.Join(", ", scores.Blocks.Select((block, i) => $"{i + 1}: session {block.Session} block {block.Block}"));
        var figures = Measures.Select(measure => captions.Figure(
            $"blocks-{measure.Metric}",
            $"The median {measure.Title} over subjects in each block ({order}).",
            new Panels([.. Variants(TrajectorySettings.Strategy.Key).Select(variant => BlockPanels(variant, measure))])
            { Columns = 1 }));
        return new("Decoding block by block",
        [
            new Paragraph(
                "Each block is decoded before anything is learnt from it. The chance level is the 95th percentile of |r| for "
                + "decoders that learnt from shuffled trials. An output unrelated to the target, but as large, "
                + "has an SNR of -3 dB."),
            Medians(), .. figures,
        ]);
    }

    public IEnumerable<Section> Comparisons()
    {
        if (methods.Count > 1)
        {
            yield return new("Strategies compared",
            [
                new Paragraph(
                    "Every pair of methods meets in a two-sided Wilcoxon signed-rank test, with the false discovery rate "
                    + "controlled within each kind of kinematics. The pooled test pairs every block of every "
                    + "subject, as the paper does, though one subject's blocks are not independent. The test by subject "
                    + "pairs one mean of each."),
                .. Measures.SelectMany(Pairs),
            ]);
        }

        if (Variants(TrajectorySettings.Regression.Key).Where(variant => variant.Count == 2).ToList() is [var first, ..] pairs)
        {
            var (x, y) = (first[0].Settings.Get(TrajectorySettings.Regression).Name,
                first[1].Settings.Get(TrajectorySettings.Regression).Name);
            var panels = Measures.SelectMany(measure => Kinematics.Groups.Select(group =>
            {
                double[] Values(int side) =>
                    [.. pairs.SelectMany(pair => scores.Pooled(pair[side], measure.Metric, group.Members))];
                var finite = Values(0).Where(double.IsFinite).DefaultIfEmpty().ToList();
                double[] ends = [finite.Min(), finite.Max()];
                return new XyChart(new(x), new(y), [new("", Values(0), Values(1)) { Marks = Marks.Points }, new("", ends, ends)])
                { Title = $"{group.Name}, {measure.Title}", Width = 320, Height = 280, HasLegend = false };
            }));
            yield return new($"{y} against {x}",
                [captions.Figure("regressions", "One point for each subject, block and kinematic, and the line of equality.",
                    new Panels([.. panels]))]);
        }
    }

    private static double Median(IEnumerable<double> values) => Descriptive.Median([.. values.Where(double.IsFinite)]);

    /// <summary>The sets of methods that differ in one setting alone.</summary>
    private IEnumerable<List<Method>> Variants(string key) => methods
        .GroupBy(method => string.Join('\n', method.Settings.Entries.Where(entry => entry.Key != key)))
        .Select(variant => variant.ToList());

    private Table Medians()
    {
        (string Metric, string Title)[] measures = [Measures[0], (TrajectoryScoring.Chance, "chance"), Measures[1]];
        var columns = measures.SelectMany(measure => Kinematics.Groups.Select(group => (measure, group))).ToList();
        return new(
            captions.Of("Medians over all subjects and blocks."),
            [new("method", IsText: true), .. columns.Select(each => new Column($"{each.measure.Title}, {each.group.Name}"))],
            [
                .. methods.Select(method => (Cell[])[method.Name, .. columns.Select(each => (Cell)MetricFormat.Signed(
                    Median(scores.Pooled(method, each.measure.Metric, each.group.Members)), 2).TrimStart('+'))]),
            ]);
    }

    private Panels BlockPanels(List<Method> variant, (string Metric, string Title) measure)
    {
        double[] x = [.. scores.Blocks.Select((_, i) => i + 1.0)];
        double[] Course(IEnumerable<Method> some, string metric, int[] kinematics) =>
            [.. scores.Blocks.Select(block =>
                Median(some.SelectMany(method => scores.Of(method, metric, kinematics, [block])).SelectMany(own => own)))];
        List<Series> SeriesOf(int[] kinematics)
        {
            var chance = Course(variant, TrajectoryScoring.Chance, kinematics);
            var series = variant.ConvertAll(method => new Series(method.Name, x, Course([method], measure.Metric, kinematics)));
            return measure == Measures[0] && chance.Any(double.IsFinite)
                ? [.. series, new("chance", x, chance) { Colour = 6, Dash = 1 }]
                : series;
        }

        var groups = Kinematics.Groups.Select(group => (group.Name, Series: SeriesOf(group.Members))).ToList();
        var axis = new Axis(measure.Title).Holding(groups.SelectMany(group => group.Series).SelectMany(series => series.Y));
        return new([.. groups.Select(group =>
            new XyChart(new("block") { Ticks = x }, axis, group.Series) { Title = group.Name, Width = 325, Height = 210,
                HasLegend = false })])
        { Key = new Legend(groups[0].Series) };
    }

    private IEnumerable<Block> Pairs((string Metric, string Title) measure)
    {
        var pairs =
            Enumerable.Range(0, methods.Count).SelectMany(i => Enumerable.Range(0, i).Select(j => (Row: i, Column: j))).ToList();
        var (maps, rows) = (new List<(string Name, double[][] Gains)>(), new List<Cell[]>());
        foreach (var (name, members) in Kinematics.Groups)
        {
            var values = methods.Select(method => scores.Of(method, measure.Metric, members, scores.Blocks)).ToList();
            Comparison?[] Test(List<double[]> samples) =>
                Wilcoxon.Adjust([.. pairs.Select(pair => Wilcoxon.Compare(samples[pair.Row], samples[pair.Column]))]);
            var pooled = Test(values.ConvertAll(subjects => subjects.SelectMany(own => own).ToArray()));
            var bySubject = Test(values.ConvertAll(subjects => Array.ConvertAll(subjects, MethodScores.Mean)));
            maps.Add((name, [.. methods.Select(_ => new double[methods.Count])]));
            foreach (var ((row, column), all, own) in pairs.Zip(pooled, bySubject))
            {
                var gain = all!.IsSignificant ? all.Difference.Mean : 0;
                (maps[^1].Gains[row][column], maps[^1].Gains[column][row]) = (gain, -gain);
                rows.Add([
                    name, methods[row].Name, methods[column].Name, MetricFormat.Signed(all.Difference.Mean, 3),
                    MetricFormat.P(all.AdjustedP), MetricFormat.P(own!.AdjustedP)]);
            }
        }

        var colours = ColourBar.Diverging(
            new($"row minus column, {measure.Title}"), maps.SelectMany(map => map.Gains).SelectMany(row => row));
        List<string> names = [.. methods.Select(method => method.Name)];
        yield return captions.Figure(
            $"pairs-{measure.Metric}",
            $"The mean difference in {measure.Title} where the pooled test finds one; other cells are 0.",
            new Panels([.. maps.Select(map => new HeatMap(names, names, map.Gains, colours) { Title = map.Name, Width = 490 })])
            { Key = colours });
        Column[] columns =
        [
            new("kinematics", IsText: true), new("method", IsText: true), new("against", IsText: true), new("difference"),
            new("p, pooled"), new("p, by subject"),
        ];
        yield return new Folded(
            $"All tests of {measure.Title}", [new Table(captions.Of("The p-values are adjusted."), columns, rows)]);
    }
}

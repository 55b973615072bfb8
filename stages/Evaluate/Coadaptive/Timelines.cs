using BciPipeline.Decoding.Coadaptive;
using BciPipeline.Engine.Work;
using BciPipeline.Reports.Charts;
using BciPipeline.Reports.Documents;
using BciPipeline.Stages.Evaluate.Summaries;

namespace BciPipeline.Stages.Evaluate.Coadaptive;

/// <summary>For each session, what the decoder believed, when it relearnt and when the hammer struck.</summary>
internal static class Timelines
{
    /// <summary>More ticks than this would be a smear, and megabytes of it.</summary>
    private const int TicksDrawn = 4000;

    public static IEnumerable<Block> Blocks(MethodResults method, Results results, string note)
    {
        var figures = method.Sessions.Select((each, index) => Draw(each, index, results, note)).ToList();
        return figures.Count == 1 ? figures : [figures[0], new Folded("Timelines of all other sessions", figures[1..])];
    }

    private static Figure Draw(ScoredSession scored, int index, Results results, string note)
    {
        var (layout, session) = (scored.Session.Layout, results.Read(scored.Played).Session);
        var (timeline, labels) = (layout.Timeline, layout.Own(results.Read(scored.Session.Labels)));
        var probabilities = Array.ConvertAll(session.LogOdds, odds => 1 / (1 + Math.Exp(-odds)));
        double Minute(double tick) => tick * timeline.Step / 60;
        Series Marks(string name, int colour, IEnumerable<(double Tick, double Level)> points) =>
            new(name, [.. points.Select(point => Minute(point.Tick))], [.. points.Select(point => point.Level)])
            {
                Marks = Reports.Charts.Marks.Points,
                Colour = colour,
            };
        IEnumerable<(double, double)> MeansOf(int label) => timeline.Trials.Where((_, i) => labels[i] == label).Select(trial =>
            (trial.FirstTick + (trial.TickEnds.Length / 2.0),
                MethodScores.Mean([.. trial.Ticks.Select(tick => probabilities[tick])])));

        List<Series> series =
        [
            Marks("rest trial, mean", 6, MeansOf(Tasks.Rest)),
            Marks("imagery trial, mean", 1, MeansOf(Tasks.Imagery)),
            Marks("hit", 2, session.Hits.Select(tick => ((double)tick, 1.08))),
            Marks("retraining", 3, session.Fits.Select(count => timeline.Trials[count - 1])
                .Select(trial => ((double)trial.FirstTick + trial.TickEnds.Length, -0.08))),
        ];
        if (timeline.Ticks <= TicksDrawn)
        {
            double[] minutes = [.. probabilities.Select((_, tick) => Minute(tick))];
            series.Insert(0, new("each tick", minutes, probabilities) { Colour = 5 });
        }

        var starts = timeline.Trials.DistinctBy(trial => trial.Run).Skip(1);
        var time = new Axis("minutes of play")
        {
            Minimum = 0,
            Maximum = Minute(timeline.Ticks),
            Guides = [.. starts.Select(trial => new Guide(Minute(trial.FirstTick), $"run {layout.Runs[trial.Run].Name}"))],
        };
        var probability =
            new Axis("probability of imagery") { Minimum = -0.15, Maximum = 1.3, Ticks = [0, 0.5, 1], Guides = [new(0.5)] };
        return new Figure(
            $"timeline-{index + 1}",
            $"{scored.Session.Subject.Name}, session {scored.Session.Name}, {scored.Method.Name}{note}. Before the first "
                + "retraining, hits come from sham feedback unless the start is warm.",
            new XyChart(time, probability, series) { Width = Panels.PageWidth, Height = 230 });
    }
}

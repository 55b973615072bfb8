using BciPipeline.Reports.Charts;
using BciPipeline.Reports.Documents;
using BciPipeline.Stages.Evaluate.Summaries;

namespace BciPipeline.Stages.Evaluate.Sections;

/// <summary>What the figures of one ranking share.</summary>
internal sealed record RankingView(StudyView Study, Ranking Ranking)
{
    public MetricFormat Format => Ranking.Format;

    /// <summary>Says when the data are simulated, because a figure may be copied out of its report.</summary>
    public Axis Axis => Format.Axis with
    {
        Title = Study.IsSimulated ? $"{Format.Heading}, simulated data" : Format.Heading,
        Guides = Ranking.ChanceLevel is { } level ? [new(level, "chance")] : [],
    };

    /// <summary>The standings in the order of the manifest.</summary>
    public List<Standing> InOrder { get; } =
        [.. Study.Summary.Scores.SelectMany(
            scores => Ranking.Standings.Where(standing => ReferenceEquals(standing.Scores, scores)))];

    public Figure Figure(string name, string caption, Chart chart) =>
        new(Study.Rankings.Count > 1 ? $"{name}-{Format.Metric}" : name, caption, chart);

    public string Level(Standing standing, Factor factor) => Study.Design.Level(standing.Scores.Method, factor.Key);
}

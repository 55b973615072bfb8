using BciPipeline.Reports.Documents;
using BciPipeline.Stages.Evaluate.Summaries;

namespace BciPipeline.Stages.Evaluate.Sections;

/// <summary>The sections of the report that every study has, as far as its scores allow them.</summary>
internal sealed record StudyView(Summary Summary, IReadOnlyList<Ranking> Rankings, Design Design, bool IsSimulated)
{
    public IEnumerable<Section> Sections()
    {
        Section Of(string title, Func<RankingView, IEnumerable<Block>> blocks) => new(title, [.. Views().SelectMany(blocks)]);
        Section[] sections =
        [
            Of("Ranking", RankingSection.Blocks),
            Of("Calibration curves", CalibrationSection.Blocks),
            Of("Effect of each step", EffectsSection.Blocks),
            Of("Subjects", SubjectsSection.Blocks),
        ];
        return sections.Where(section => section.Blocks.Count > 0);
    }

    public IEnumerable<Drawing> MethodFigures() => Views().SelectMany(view => view.Ranking.Standings.Select(standing =>
    {
        var chart = standing.Scores.Budgets.Length > 1
            ? CalibrationSection.Alone(view, standing)
            : SubjectsSection.Alone(view, standing);
        return new Drawing(standing.Label, chart.ToSvg($"{view.Axis.Title} of {standing.Label}"));
    }));

    private IEnumerable<RankingView> Views() => Rankings.Select(ranking => new RankingView(this, ranking));
}

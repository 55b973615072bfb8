using BciPipeline.Decoding.Montages;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Reports.Charts;
using BciPipeline.Reports.Documents;

namespace BciPipeline.Stages.Evaluate.Sections;

/// <summary>The patterns of one set of spatial filters.</summary>
/// <param name="Labels">A few words for each pattern, such as the class in which its power falls.</param>
/// <param name="Patterns">Patterns × channels. Sign and scale do not matter.</param>
public sealed record PatternSet(string Title, IReadOnlyList<string> Labels, Matrix Patterns);

/// <summary>Where on the scalp the signals that spatial filters extract come from.</summary>
public static class PatternsSection
{
    private const int FewestElectrodes = 5;

    /// <param name="caption">What the filters were fitted on.</param>
    public static Section Of(IReadOnlyList<string> channels, IReadOnlyList<PatternSet> sets, string caption)
    {
        const string Title = "Spatial patterns";
        var unplaced = channels.Where(channel => TenFiveSystem.Find(channel) is null).ToList();
        if (channels.Count - unplaced.Count < FewestElectrodes)
        {
            return new(Title, [new Paragraph(
                $"No maps are drawn: fewer than {FewestElectrodes} channels have names of the 10-05 system.")]);
        }

        var colours = ColourBar.Diverging(new("relative weight"), [1]);
        var rows = sets.Select(
            set => new Panels([.. set.Labels.Select((label, row) => Map(channels, set.Patterns.Row(row), colours, label))])
            {
                Title = set.Title,
            });
        var omitted = unplaced.Count == 0 ? "" : $" Channels without a 10-05 name are left out: {string.Join(", ", unplaced)}.";
        var text = $"{caption} Seen from above, nose up; each map is scaled to its peak, and its sign is arbitrary.{omitted}";
        return new(Title, [new Figure("spatial-patterns", text, new Panels([.. rows]) { Key = colours, Columns = 1 })]);
    }

    private static ScalpMap Map(IReadOnlyList<string> channels, ReadOnlySpan<double> pattern, ColourBar colours, string label)
    {
        var peak = 0.0;
        foreach (var weight in pattern)
        {
            peak = Math.Abs(weight) > Math.Abs(peak) ? weight : peak;
        }

        List<ScalpPoint> points = [];
        for (var channel = 0; channel < channels.Count; channel++)
        {
            if (TenFiveSystem.Find(channels[channel])?.Project() is var (x, y))
            {
                points.Add(new(x, y, pattern[channel] / peak));
            }
        }

        return new(points, colours) { Title = label, Size = 160 };
    }
}

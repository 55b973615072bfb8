using BciPipeline.Decoding.Montages;
using BciPipeline.Reports.Charts;
using BciPipeline.Reports.Documents;
using BciPipeline.Stages.Evaluate.Summaries;

namespace BciPipeline.Stages.Evaluate.Streams;

/// <summary>Which electrodes a decoder relies on, for good and for poor subjects.</summary>
internal static class ElectrodeSection
{
    /// <summary>The TAcc above which Wimpff et al. (2024) call a subject good.</summary>
    private const double Good = 0.7;

    public static IEnumerable<Block> Blocks(IEnumerable<MethodReplays> methods) =>
        methods.Where(method => method.Profiles[0].Electrodes.Length > 0).SelectMany(Blocks);

    private static IEnumerable<Block> Blocks(MethodReplays method, int place)
    {
        List<Group> groups =
        [
            .. from profile in method.Profiles
               group profile by profile.OverStream.Accuracy > Good into alike
               orderby alike.Key descending
               let title = $"tacc {(alike.Key ? ">" : "≤")} {100 * Good:0}% (n = {alike.Count()})"
               let scores = (method with { Profiles = [.. alike] }).Mean(profile => profile.Discriminancy)
               select new Group(title, [.. method.Profiles[0].Electrodes.Zip(scores)]),
        ];
        if (groups[0].Points.Count >= 3)
        {
            var values = groups.SelectMany(group => group.Points).Select(point => point.Value);
            var colours = ColourBar.Diverging(method.Percent("tacc lost"), values);
            var maps = groups.Select(group => new ScalpMap(group.Points, colours) { Title = group.Title, Size = 220 });
            yield return new Figure(
                place == 0 ? "electrodes" : $"electrodes-{place + 1}",
                $"Electrode discriminancy of {method.Label}: the accuracy lost when one channel is set to zero.",
                new Panels([.. maps]) { Key = colours });
        }

        yield return new Table(
            $"The channels that {method.Label} misses most, with the points of tacc lost.",
            [new("subjects", IsText: true), new("channels", IsText: true)],
            groups.ConvertAll(group => new Cell[] { group.Title, string.Join(", ", group.Leaders) }));
    }

    private sealed record Group(string Title, IReadOnlyList<(string Channel, double Lost)> Scores)
    {
        /// <summary>Of the channels whose names give their place.</summary>
        public List<ScalpPoint> Points =>
        [
            .. from score in Scores
               let at = TenFiveSystem.Find(score.Channel)?.Project()
               where at is not null
               select new ScalpPoint(at.Value.X, at.Value.Y, score.Lost),
        ];

        public IEnumerable<string> Leaders => Scores.OrderByDescending(score => score.Lost).Take(5)
            .Select(score => $"{score.Channel} {new MetricFormat("tacc").Value(score.Lost)}");
    }
}

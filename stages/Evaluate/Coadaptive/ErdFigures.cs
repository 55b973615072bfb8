using BciPipeline.Decoding.Coadaptive;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics.Statistics;
using BciPipeline.Reports.Charts;
using BciPipeline.Reports.Documents;
using BciPipeline.Stages.Feature;

namespace BciPipeline.Stages.Evaluate.Coadaptive;

/// <summary>
/// ERD/ERS maps. The cohort's show medians: a change cannot fall below −100% but has no upper bound, so one subject's artefact
/// would rule a mean.
/// </summary>
internal static class ErdFigures
{
    private static readonly Axis Change = new("change in power (%)") { Factor = 100 };

    public static IEnumerable<Block> Blocks(MethodResults method, Results results, string note)
    {
        var settings = method.Sessions[0].Session.Settings;
        var (montage, centres) = (BandPowerSettings.MontageOf(settings), BandPowerSettings.CentresOf(settings));
        var cohort = method.Sessions.Select(each => results.Read(each.Spectra)).ToList();
        var (start, end) = SpectraStage.Reference(settings);
        var signals = settings.Get(BandPowerSettings.Laplacian) ? "Local Laplacians" : "The channels as they are";
        var about = $"{signals}, against {-start} to {Math.Abs(end)} s before imagery; blue is desynchronisation";

        var bands = BandPowerSettings.BandsOf(settings);
        var maps = Array.ConvertAll(bands, band => montage.Positions.Select((position, channel) => new ScalpPoint(
            position.Project().X, position.Project().Y,
            Median(cohort, spectra => spectra.MeanChange(channel, band.Low, band.High)))).ToList());
        var colours = ColourBar.Diverging(Change, maps.SelectMany(map => map.Select(point => point.Value)));
        yield return new Figure(
            "erd-scalp",
            $"Change during imagery, median over sessions{note}. {about}.",
            new Panels([.. maps.Zip(
                bands, (map, band) => new ScalpMap(map, colours) { Title = $"{band.Low}–{band.High} Hz", Size = 230 })])
            {
                Key = colours,
            });

        yield return new Figure(
            "erd-cohort", $"Median over sessions{note}. {about}.", TimeFrequency(cohort, centres, montage.Names));
        var accuracies = method.Of(CoadaptiveScoring.SampleAccuracy);
        var best = method.Subjects[Array.IndexOf(accuracies, accuracies.Max())];
        yield return new Figure(
            "erd-best", $"{best}, the subject with the highest {CoadaptiveScoring.SampleAccuracy}{note}.",
            TimeFrequency([.. cohort.Where((_, i) => method.Sessions[i].Session.Subject.Name == best)], centres, montage.Names));
    }

    private static Panels TimeFrequency(List<Spectra> sessions, int[] channels, IReadOnlyList<string> names)
    {
        var shortest = sessions.MinBy(spectra => spectra.Times.Length)!;
        var rows = Enumerable.Range(0, shortest.Frequencies.Length).Reverse().ToArray();
        var maps = Array.ConvertAll(channels, channel => Array.ConvertAll(rows, frequency =>
            shortest.Times.Select((_, time) => Median(sessions, spectra => spectra.Change(channel, time, frequency))).ToArray()));
        var changes = maps.SelectMany(map => map).SelectMany(row => row);
        var colours = ColourBar.Diverging(Change, changes.Select(change => Math.Min(change, 1)));
        var charts = maps.Zip(channels, (map, channel) => new HeatMap(
            Labels(rows.Select(row => shortest.Frequencies[row]), every: 4), Labels(shortest.Times, every: 1), map, colours)
        {
            Title = names[channel],
            Width = 328,
            RowHeight = 180.0 / rows.Length,
            RowsTitle = "Hz",
            ColumnsTitle = "seconds from the onset of imagery",
        });
        return new([.. charts]) { Key = colours };
    }

    private static string[] Labels(IEnumerable<double> values, int every) =>
        [.. values.Select(value => Math.Abs(Math.IEEERemainder(value, every)) < 1e-6 ? $"{(int)Math.Round(value)}" : "")];

    private static double Median(List<Spectra> sessions, Func<Spectra, double> value) =>
        Descriptive.Median([.. sessions.Select(value).Where(double.IsFinite)]);
}

using BciPipeline.Common;
using BciPipeline.Datasets.Channels;
using BciPipeline.Decoding.Coadaptive;
using BciPipeline.Decoding.Montages;
using BciPipeline.Engine.Manifests;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Numerics.Signal;
using BciPipeline.Stages.Preprocess;

namespace BciPipeline.Stages.Feature;

/// <summary>
/// The keys under <c>feature.power</c>. Their readers need the preprocess settings with channels and rate settled.
/// </summary>
internal static class BandPowerSettings
{
    private static readonly Setting<double> Low = new("low", ValueKind.Number(0.01), "the band's lower edge in Hz.");
    private static readonly Setting<double> High = new("high", ValueKind.Number(0.01), "the band's upper edge in Hz.");

    public static Setting<IReadOnlyList<string>> Centres { get; } = new(
        "feature.power.channels", ValueKind.ListOf(ValueKind.Text), ["C3", "Cz", "C4"],
        "The channels that give band powers.");

    public static Setting<bool> Laplacian { get; } = new(
        "feature.power.laplacian", ValueKind.Flag, true,
        "Whether each channel is taken less the mean of its neighbours, which it then needs on all sides.");

    public static Setting<IReadOnlyList<Settings>> Bands { get; } = new(
        "feature.power.bands", ValueKind.ListOf(ValueKind.Record(Low, High)), [Band(10, 13), Band(16, 24), Band(24, 32)],
        "The bands, each as { low, high } in Hz.");

    public static Setting<int> Order { get; } =
        new("feature.power.order", ValueKind.Integer(1, 16), 5, "The order of each band's Butterworth filter.");

    public static Setting<double> Window { get; } =
        new("feature.power.window", ValueKind.Number(0.1, 30), 1, "The seconds over which power is averaged.");

    public static Setting<double> Step { get; } =
        new("feature.power.step", ValueKind.Number(0.01, 10), 0.125, "The seconds from one decision to the next.");

    public static IReadOnlyList<Setting> All { get; } = [Centres, Laplacian, Bands, Order, Window, Step];

    public static (double Low, double High)[] BandsOf(Settings settings) =>
        [.. settings.Get(Bands).Select(band => (band.Get(Low), band.Get(High)))];

    /// <summary>The kept channels whose positions are known.</summary>
    public static Montage MontageOf(Settings settings) =>
        Montage.Standard([.. settings.Get(PreprocessSettings.Channels).Where(name => TenFiveSystem.Find(name) is not null)]);

    /// <summary>The centres, as indices into <see cref="MontageOf"/>.</summary>
    public static int[] CentresOf(Settings settings)
    {
        var names = MontageOf(settings).Names.ToList();
        return [.. settings.Get(Centres).Select(Find)];

        int Find(string centre)
        {
            if (names.FindIndex(name => ChannelNames.Same(name, centre)) is >= 0 and var index)
            {
                return index;
            }

            var cure = names.Count == 0 ? "None has one: rename them." : $"Did you mean '{Spelling.Nearest(centre, names)}'?";
            throw settings.Error(Centres, $"{Centres} names '{centre}', which is no kept channel with a 10-05 position. {cure}");
        }
    }

    /// <summary>Weights over all kept channels: a row for each centre, or by default for each channel of the montage.</summary>
    public static Matrix Derivations(Settings settings, int[]? centres = null)
    {
        var (montage, all) = (MontageOf(settings), settings.Get(PreprocessSettings.Channels).ToList());
        var selection = Matrix.Identity(all.Count).SelectRows([.. montage.Names.Select(name => all.IndexOf(name))]);
        if (!settings.Get(Laplacian))
        {
            return centres is null ? selection : selection.SelectRows(centres);
        }

        try
        {
            return (centres is null ? References.Laplacian(montage) : References.Laplacian(montage, centres)) * selection;
        }
        catch (InputException openSide)
        {
            throw settings.Error(Centres, $"{openSide.Message} To do without it, set {Laplacian} to false.");
        }
    }

    /// <exception cref="InputException">The settings do not fit the channels or the rate.</exception>
    public static BandPowers Create(Settings settings)
    {
        var (rate, centres, bands) = (settings.Get(PreprocessSettings.Rate), CentresOf(settings), BandsOf(settings));
        if (centres.Length == 0 || bands.Length == 0)
        {
            throw settings.Error(bands.Length == 0 ? Bands : Centres, $"{Centres} and {Bands} each need an entry at least.");
        }

        if (Math.Min(settings.Get(Window) / 2, settings.Get(Step)) * rate < 1)
        {
            throw settings.Error(Step, $"at {rate} Hz, {Step} must be a sample long at least, and {Window} two. Raise them.");
        }

        var filters = bands.Select(band => band.Low < band.High && band.High < rate / 2
            ? IirDesign.Butterworth(settings.Get(Order), new(band.Low, band.High), rate)
            : throw settings.Error(
                Bands, $"the band from {band.Low} to {band.High} Hz must rise, and at {rate} Hz end below {rate / 2} Hz."));
        return new(Derivations(settings, centres), [.. filters], (int)Math.Round(settings.Get(Window) * rate));
    }

    private static Settings Band(double low, double high) => Settings.None.With(Low, low).With(High, high);
}

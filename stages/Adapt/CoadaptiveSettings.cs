using BciPipeline.Decoding;
using BciPipeline.Decoding.Classifiers;
using BciPipeline.Decoding.Coadaptive;
using BciPipeline.Engine.Manifests;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Studies;
using BciPipeline.Stages.Train;

namespace BciPipeline.Stages.Adapt;

/// <summary><c>adapt.schedule</c> and the keys under <c>adapt.coadaptive</c>.</summary>
internal static class CoadaptiveSettings
{
    private static readonly Schedule Paper = new();

    private static readonly (Traits Trait, Setting Key)[] Tuning =
        [(Traits.ReadsPenalty, TrainSettings.Penalty), (Traits.ReadsTargetWeight, AdaptSettings.TargetWeight)];

    public static Setting<CatalogueEntry<Schedule>> Timing { get; } = new(
        "adapt.schedule", ValueKind.Choice(Schedule.All, entry => entry.Name), "When a decoder learns from feedback.");

    public static Setting<CatalogueEntry<IClassifier>> Decoder { get; } = new(
        "adapt.coadaptive.decoder", ValueKind.Choice(Schedule.Decoders, entry => entry.Name), Schedule.Decoders[0],
        "The classifier of the band powers.");

    public static Setting<int> Calibration { get; } =
        Count("calibration", 2, Paper.Calibration, "The trials, rest and imagery together, before the first fit.");

    public static Setting<int> FreezeAfter { get; } = new(
        "adapt.coadaptive.freeze-after", ValueKind.Integer(1),
        "How many runs of a session come before the decoder is frozen; by default, three fifths of them.");

    private static Setting<int> Every { get; } = Count("every", 1, Paper.Every, "The trials from one fit to the next.");

    private static Setting<int> Memory { get; } = Count("memory", 2, Paper.Memory, "How many of the last trials a fit uses.");

    private static Setting<int> WarmTrials { get; } = Count(
        "warm-trials", 2, Paper.WarmTrials,
        "The trials that other subjects stand in for in a warm start, until the user's displace them.");

    private static Setting<double> OutlierLimit { get; } = new(
        "adapt.coadaptive.outlier-limit", ValueKind.Number(0), Paper.OutlierLimit,
        "A fit leaves out vectors with a feature more than this many standard deviations from its mean.");

    private static Setting<double> ImageryStart { get; } = Time(
        "imagery.start", 0, 600, Paper.Intervals.Imagery.Start, "Where learning starts in an imagery trial, from its onset.");

    private static Setting<double> ImageryEnd { get; } =
        Time("imagery.end", 0, 600, Paper.Intervals.Imagery.End, "Where learning ends in an imagery trial, from its onset.");

    private static Setting<double> RestStart { get; } =
        Time("rest.start", -600, 0, Paper.Intervals.Rest.Start, "Where learning starts in a rest trial, from its end.");

    private static Setting<double> RestEnd { get; } =
        Time("rest.end", -600, 0, Paper.Intervals.Rest.End, "Where learning ends in a rest trial, from its end.");

    public static IReadOnlyList<Setting> OfIntervals { get; } =
        [ImageryStart, ImageryEnd, RestStart, RestEnd, BandPowerSettings.Window];

    public static IReadOnlyList<Setting> All { get; } =
        [Timing, Decoder, Calibration, Every, Memory, FreezeAfter, WarmTrials, OutlierLimit, .. OfIntervals];

    /// <summary>The keys that tune the chosen classifier, as they do in a transfer study.</summary>
    public static IEnumerable<Setting> OfDecoder(Settings settings) =>
        from each in Tuning where settings.Get(Decoder).Traits.HasFlag(each.Trait) select each.Key;

    public static IInductiveClassifier ClassifierOf(Settings settings)
    {
        double? Tuned(Setting<double> key) => OfDecoder(settings).Contains(key) && settings.Has(key) ? settings.Get(key) : null;
        return (IInductiveClassifier)settings.Get(Decoder).Create(new()
        {
            Penalty = Tuned(TrainSettings.Penalty) ?? Hyperparameters.Default.Penalty,
            TargetWeight = Tuned(AdaptSettings.TargetWeight),
            Seed = settings.Get(StudySettings.Seed),
        });
    }

    public static bool UsesOthers(Settings settings) =>
        settings.Get(Timing).Method.IsWarm || !settings.Get(Decoder).NeedsLabelledTarget;

    public static int AdaptiveRuns(Settings settings, int runs) =>
        Math.Min(runs, settings.GetOr(FreezeAfter, (int)Math.Round(0.6 * runs)));

    public static Schedule ScheduleOf(Settings settings, int runs) => settings.Get(Timing).Method with
    {
        Calibration = settings.Get(Calibration),
        Every = settings.Get(Every),
        Memory = settings.Get(Memory),
        AdaptiveRuns = AdaptiveRuns(settings, runs),
        WarmTrials = settings.Get(WarmTrials),
        OutlierLimit = settings.Get(OutlierLimit),
        Intervals = IntervalsOf(settings),
    };

    public static TrainingIntervals IntervalsOf(Settings settings)
    {
        var window = settings.Get(BandPowerSettings.Window);
        return new() { Imagery = Interval(ImageryStart, ImageryEnd), Rest = Interval(RestStart, RestEnd), Window = window };

        (double, double) Interval(Setting<double> start, Setting<double> end) => settings.Get(end) - settings.Get(start) >= window
            ? (settings.Get(start), settings.Get(end))
            : throw settings.Error(end, $"from {start} to {end} there is no room for a window of {window} s. Move them apart.");
    }

    private static Setting<int> Count(string key, int least, int byDefault, string summary) =>
        new($"adapt.coadaptive.{key}", ValueKind.Integer(least, 100_000), byDefault, summary);

    private static Setting<double> Time(string key, double least, double most, double byDefault, string summary) =>
        new($"adapt.coadaptive.{key}", ValueKind.Number(least, most), byDefault, $"{summary[..^1]}, in seconds.");
}

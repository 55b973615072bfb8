using BciPipeline.Engine.Manifests;

namespace BciPipeline.Stages.Preprocess;

public enum FilterKind
{
    Fir,
    AutoFir,
    Butterworth,
}

public enum FilterPhase
{
    Causal,
    ZeroPhase,
}

public enum Reference
{
    None,
    Average,
    Laplacian,
}

/// <summary>The manifest's <c>preprocess</c> section. The defaults are the filter and the window of Wu et al. (2020).</summary>
public static class PreprocessSettings
{
    public static Setting<IReadOnlyList<string>> Channels { get; } = new(
        "preprocess.channels", ValueKind.ListOf(ValueKind.Text),
        "The channels to keep, in this order. By default, the EEG channels that every recording has.");

    public static Setting<Reference> Reference { get; } = new(
        "preprocess.reference", ValueKind.Choice<Reference>(), Preprocess.Reference.None,
        "What is subtracted from each channel: nothing, the average of all kept channels, or that of its nearest neighbours.");

    public static Setting<IReadOnlyList<double>> Notch { get; } = new(
        "preprocess.notch", ValueKind.ListOf(ValueKind.Number(minimum: 1)), [],
        "Frequencies to remove, in Hz, such as 50 or [60, 120].");

    public static Setting<double> Rate { get; } = new(
        "preprocess.rate", ValueKind.Number(1, 20_000),
        "The rate to resample to, in Hz. By default, the one at which most subjects were recorded.");

    public static Setting<double> BandLow { get; } = new(
        "preprocess.band.low", ValueKind.Number(minimum: 0), "The band's lower edge in Hz. Without it the filter is a low-pass.");

    public static Setting<double> BandHigh { get; } = new(
        "preprocess.band.high", ValueKind.Number(minimum: 0.01),
        "The band's upper edge in Hz. Without it the filter is a high-pass.");

    public static Setting<FilterKind> Filter { get; } = new(
        "preprocess.filter.kind", ValueKind.Choice<FilterKind>(), FilterKind.Fir,
        "The band filter: a Hamming FIR of a given length, MNE's FIR of automatic length, or a Butterworth filter.");

    public static Setting<int> Taps { get; } = new(
        "preprocess.filter.taps", ValueKind.Integer(3, 100_001), 51, "The length of a filter of kind fir.");

    public static Setting<int> Order { get; } = new(
        "preprocess.filter.order", ValueKind.Integer(1, 16), 4, "The order of a filter of kind butterworth.");

    public static Setting<FilterPhase> Phase { get; } = new(
        "preprocess.filter.phase", ValueKind.Choice<FilterPhase>(), FilterPhase.Causal,
        "Whether notch, resampling and band filter use only the past, as a live system must, or have no delay.");

    public static Setting<double> WindowStart { get; } = new(
        "preprocess.window.start", ValueKind.Number(-3600, 3600), 0.5, "Where a trial starts, in seconds after its cue.");

    public static Setting<double> WindowEnd { get; } = new(
        "preprocess.window.end", ValueKind.Number(-3600, 3600), 3.5, "Where a trial ends, in seconds after its cue.");

    public static Setting<bool> RejectFlagged { get; } = new(
        "preprocess.reject-flagged", ValueKind.Flag, false, "Whether to drop the trials that the dataset flags as artefacts.");

    /// <summary>What a <see cref="SignalChain"/> reads.</summary>
    public static IReadOnlyList<Setting> OfChain { get; } =
        [Channels, Reference, Notch, Rate, BandLow, BandHigh, Filter, Taps, Order, Phase];

    /// <summary>What a <see cref="TrialLayout"/> reads.</summary>
    public static IReadOnlyList<Setting> OfLayout { get; } = [Channels, Rate, WindowStart, WindowEnd, RejectFlagged];

    public static IReadOnlyList<Setting> All { get; } = [.. OfChain.Union(OfLayout), .. CleaningSettings.All];
}

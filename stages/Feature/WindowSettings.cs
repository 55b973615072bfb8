using BciPipeline.Decoding.Streaming;
using BciPipeline.Engine.Manifests;
using BciPipeline.Stages.Preprocess;

namespace BciPipeline.Stages.Feature;

/// <summary>The keys under <c>feature</c> for methods that decode the signal itself.</summary>
public static class WindowSettings
{
    public static Setting<double> Length { get; } = new(
        "feature.window", ValueKind.Number(0.01, 3600),
        "The length of the sliding windows in seconds. Without it, a trial is one window.");

    public static Setting<double> UpdateRate { get; } =
        new("feature.update-rate", ValueKind.Number(0.01, 1000), 16, "Sliding windows per second.");

    public static Setting<string> Unit { get; } = new(
        "feature.unit", ValueKind.Choice("uV", "V"), "uV",
        "The unit in which a network gets unaligned signals. BaseNet's default is V, as it was published.");

    /// <summary>The windows in trials of this many samples.</summary>
    /// <param name="settings">With channels and rate settled.</param>
    public static Windowing Windows(Settings settings, int samples)
    {
        var (channels, rate) = (settings.Get(PreprocessSettings.Channels).Count, settings.Get(PreprocessSettings.Rate));
        if (!settings.Has(Length))
        {
            return new(channels, samples, Hop: null);
        }

        var (seconds, updates) = (settings.Get(Length), settings.Get(UpdateRate));
        var (length, hop) = (seconds * rate, rate / updates);
        if (!IsWhole(hop))
        {
            throw settings.Error(
                UpdateRate, $"{updates} windows a second do not divide {rate} Hz. Set {PreprocessSettings.Rate} to a "
                + $"multiple of {updates}, such as {updates * Math.Ceiling(hop)}, or {UpdateRate} to a divisor of {rate}.");
        }

        if (!IsWhole(length))
        {
            throw settings.Error(
                Length,
                $"a window of {seconds} s is no whole number of samples at {rate} Hz. Try {Math.Ceiling(length) / rate} s.");
        }

        return Math.Round(length) <= samples
            ? new(channels, (int)Math.Round(length), (int)Math.Round(hop))
            : throw settings.Error(
                Length,
                $"a window of {seconds} s does not fit a trial of {samples / rate} s. Shorten it, or widen preprocess.window.");
    }

    private static bool IsWhole(double samples) => samples > 0.5 && Math.Abs(samples - Math.Round(samples)) < 1e-6;
}

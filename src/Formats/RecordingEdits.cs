using BciPipeline.Formats.Samples;

namespace BciPipeline.Formats;

/// <summary>Views of recordings. No sample is copied.</summary>
public static class RecordingEdits
{
    /// <summary>The same recording with its channels named by position.</summary>
    public static Recording Relabelled(this Recording recording, IReadOnlyList<string> labels) => labels.Count == recording.Channels.Count
        ? recording with { Channels = [.. recording.Channels.Zip(labels, (channel, label) => channel with { Label = label })] }
        : throw new FileFormatException(
            recording.Path, $"it has {recording.Channels.Count} channels, where {labels.Count} are expected.");

    /// <summary>
    /// A part of an unbroken recording at one rate, with the events in it. It can be read as long as the whole is open.
    /// </summary>
    public static Recording Slice(this Recording recording, double fromSeconds, double toSeconds)
    {
        var (rate, total) = (recording.Channels[0].Rate, recording.Channels[0].Samples);
        if (recording.Channels.Any(channel => channel.Samples != total))
        {
            throw new FileFormatException(recording.Path, "its channels differ in rate, which this dataset's do not.");
        }

        var (first, end) =
            ((long)Math.Clamp(Math.Round(fromSeconds * rate), 0, total),
            (long)Math.Clamp(Math.Round(toSeconds * rate), 0, total));
        var events = recording.Events.Where(item => item.Onset >= fromSeconds && item.Onset < toSeconds);
        return recording with
        {
            Channels = [.. recording.Channels.Select(channel => channel with { Samples = end - first })],
            Source = new SlicedSource(recording.Source, first),
            Segments = [new(0, (end - first) / rate)],
            Events = [.. events.Select(item => item with { Onset = Math.Round(item.Onset - (first / rate), 9) })],
        };
    }

    /// <summary>The channels of <paramref name="other"/>, which it takes over, after this recording's own.</summary>
    public static Recording Stack(this Recording recording, Recording other) => recording with
    {
        Channels = [.. recording.Channels,
            .. other.Channels.Select(channel => channel with { Index = recording.Channels.Count + channel.Index })],
        Source = new StackedSource(recording.Source, recording.Channels.Count, other.Source),
    };
}

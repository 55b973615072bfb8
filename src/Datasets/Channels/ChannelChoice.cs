using BciPipeline.Formats;

namespace BciPipeline.Datasets.Channels;

/// <summary>Which channels of a run are read: the EEG, the EOG, and the others that are asked for by name.</summary>
public sealed record ChannelChoice
{
    /// <summary>The EEG channels; empty to tell them by their labels.</summary>
    public IReadOnlyList<string> Eeg { get; init; } = [];

    /// <summary>Channels that are EOG although their labels do not say so.</summary>
    public IReadOnlyList<string> Eog { get; init; } = [];

    public IReadOnlyList<string> Others { get; init; } = [];

    /// <summary>The unit that the EEG and EOG are really in, whatever the file says.</summary>
    public string? Unit { get; init; }

    /// <summary>The chosen channels, in the file's order.</summary>
    /// <exception cref="FileFormatException">A named channel is absent, or there is no EEG.</exception>
    public List<NamedChannel> From(SourceRun run, Action<string> warn)
    {
        var (eeg, eog, others) = (Find(Eeg, run), Find(Eog, run), Find(Others, run));
        var chosen = new List<NamedChannel>();
        foreach (var channel in run.Channels)
        {
            ChannelKind? kind = eeg.Contains(channel.Name) ? ChannelKind.Eeg
                : eog.Contains(channel.Name) || channel.Kind == ChannelKind.Eog ? ChannelKind.Eog
                : others.Contains(channel.Name) || channel.IsRequested ? ChannelKind.Other
                : channel.Kind == ChannelKind.Eeg && Eeg.Count == 0 ? ChannelKind.Eeg
                : null;
            if (kind is not null && (!channel.Source.IsUsable || channel.Source.Samples == 0))
            {
                warn($"Left out channel {channel.Name}, which has no {(channel.Source.IsUsable ? "samples" : "range of values")}.");
            }
            else if (kind is not null)
            {
                var stored = run.Recording.Channels[channel.Source.Index] with { Position = channel.Source.Position };
                var source = Unit is null || kind == ChannelKind.Other
                    ? channel.Source
                    : (stored with { Unit = Unit }).InMicrovolts();
                chosen.Add(new(channel.Name, kind.Value, source));
            }
        }

        return chosen.Exists(channel => channel.Kind == ChannelKind.Eeg) ? chosen : throw new FileFormatException(
            run.Recording.Path,
            run.Channels.All(channel => channel.Source.Samples == 0)
                ? "it holds no samples. Replace it, or leave its run or subject out."
                : $"none of its channels ({Names(run)}) is usable EEG. Name the EEG channels with ingest.eeg.");
    }

    private static HashSet<string> Find(IReadOnlyList<string> labels, SourceRun run) =>
    [
        .. labels.Select(label => run.Channels.FirstOrDefault(channel => ChannelNames.Same(channel.Name, label))?.Name
            ?? throw new FileFormatException(run.Recording.Path, $"there is no channel {label}. It has {Names(run)}.")),
    ];

    private static string Names(SourceRun run) => string.Join(", ", run.Channels.Select(channel => channel.Name));
}

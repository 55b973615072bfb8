using System.Collections.Concurrent;
using BciPipeline.Formats;

namespace BciPipeline.Datasets.Channels;

public enum ChannelKind
{
    Eeg,
    Eog,
    Other,
}

/// <summary>A channel under the name by which it is matched across files. Voltages read as microvolts.</summary>
public sealed record NamedChannel(string Name, ChannelKind Kind, Channel Source)
{
    /// <summary>Whether the channel is kept whatever its kind, as one that the manifest added is.</summary>
    public bool IsRequested { get; init; }
}

/// <summary>
/// Gives one name to the spellings of an electrode: <c>Fc5.</c>, <c>EEG FC5-REF</c> and <c>eeg:fc5</c> are FC5.
/// </summary>
public static class ChannelNames
{
    // The rows of the 10-5 system (Oostenveld and Praamstra 2001), the ears and mastoids, and Berlin's older CFC and PCP.
    private static readonly string[] Rows =
    [
        "N", "NFp", "Fp", "AFp", "AF", "AFF", "F", "FFC", "FFT", "FC", "FT", "FCC", "FTT", "C", "T", "CCP", "TTP", "CP", "TP",
        "CPP", "TPP", "P", "PPO", "PO", "POO", "O", "OI", "I", "A", "M", "CFC", "PCP",
    ];

    private static readonly string[] References = ["REF", "LE", "AVG", "AV", "AR", "CAR", "A1", "A2", "M1", "M2", "A1A2"];

    private static readonly string[] OtherSignals =
        ["EMG", "ECG", "EKG", "EXG", "GSR", "RESP", "TEMP", "STATUS", "TRIG", "STI", "MARKER", "EVENT", "ERG", "ACC", "AUX", "DIG"];

    // A cohort repeats the same few labels in every file.
    private static readonly ConcurrentDictionary<string, string?> Parsed = [];

    /// <summary>The standard spelling of an electrode, or the trimmed label if it names none.</summary>
    public static string Normalise(string label) => Electrode(label) ?? label.Trim().TrimEnd('.');

    /// <summary>Whether two labels name the same channel.</summary>
    public static bool Same(string label, string other) =>
        Normalise(label).Equals(Normalise(other), StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// Names a recording's channels. A label that says nothing ("Channel 1") is EEG, unless most channels carry electrode
    /// names. A repeated name gets <c>#2</c>, <c>#3</c> and so on.
    /// </summary>
    public static IReadOnlyList<NamedChannel> Identify(IReadOnlyList<Channel> channels)
    {
        var electrodes = channels.Select(channel => Electrode(channel.Label)).ToArray();
        var unlabelledKind = 2 * electrodes.Count(name => name is not null) > channels.Count
            ? ChannelKind.Other
            : ChannelKind.Eeg;
        var uses = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        var named = new List<NamedChannel>();
        foreach (var channel in channels)
        {
            var electrode = electrodes[named.Count];
            var name = electrode ?? (Normalise(channel.Label) is [_, ..] label ? label : $"{named.Count + 1}");
            var use = uses[name] = uses.GetValueOrDefault(name) + 1;
            var kind = electrode is null ? Kind(channel) ?? unlabelledKind : ChannelKind.Eeg;
            named.Add(new(use == 1 ? name : $"{name}#{use}", kind, channel.InMicrovolts()));
        }

        return named;
    }

    private static ChannelKind? Kind(Channel channel) => channel.Label.ToUpperInvariant() switch
    {
        var label when label.Contains("EOG") => ChannelKind.Eog,
        var label when label.StartsWith("EEG", StringComparison.Ordinal) => ChannelKind.Eeg,
        var label when OtherSignals.Any(label.Contains) => ChannelKind.Other,
        _ when channel.Unit != "" && Channel.Microvolts(channel.Unit) is null => ChannelKind.Other,
        _ => null,
    };

    private static string? Electrode(string label) => Parsed.GetOrAdd(label, ParseElectrode);

    private static string? ParseElectrode(string label)
    {
        var words = label.ToUpperInvariant().Split([' ', '.', ':', '_', '-'], StringSplitOptions.RemoveEmptyEntries);
        return (words is ["EEG", .. var rest] ? rest : words) switch
        {
            [var only] => Site(only),
            [var site, var reference] when Array.IndexOf(References, reference) >= 0 => Site(site),
            [var first, var second] when Site(first) is { } plus && Site(second) is { } minus => $"{plus}-{minus}",
            _ => null,
        };
    }

    private static string? Site(string word)
    {
        word = word switch { "T3" => "T7", "T4" => "T8", "T5" => "P7", "T6" => "P8", _ => word };
        var split = word.EndsWith('Z') ? word.Length - 1 : word.AsSpan().IndexOfAnyInRange('1', '9');
        var row = split > 0
            ? Array.Find(Rows, row => word.AsSpan(0, split).Equals(row, StringComparison.OrdinalIgnoreCase))
            : null;
        var column = word[Math.Max(split, 0)..].ToLowerInvariant();
        return row is not null && column is "z" or [>= '1' and <= '9'] or [>= '1' and <= '9', 'h'] or "10" or "10h"
            ? row + column
            : null;
    }
}

using BciPipeline.Formats.Arrays;
using BciPipeline.Formats.Samples;

namespace BciPipeline.Formats.Eeglab;

/// <summary>
/// Reads EEGLAB datasets (Delorme and Makeig 2004): a MAT file with an <c>EEG</c> struct or its fields at the top, and
/// samples either in it or in a file of float32 beside it. EEGLAB stores no unit; microvolts are its convention.
/// </summary>
internal sealed class EeglabReader
{
    private readonly ArrayFile _file;
    private readonly string _prefix;
    private readonly List<string> _warnings = [];

    private EeglabReader(ArrayFile file) => (_file, _prefix) = (file, file.Names.Contains("EEG") ? "EEG." : "");

    private bool IsDataset => _file.Find($"{_prefix}srate") is not null && _file.Find($"{_prefix}nbchan") is not null;

    /// <summary>Null if the file holds other arrays.</summary>
    public static Recording? Open(string path)
    {
        var file = ArrayFile.Open(path);
        Recording? recording = null;
        try
        {
            return recording = new EeglabReader(file) is { IsDataset: true } reader ? reader.Read() : null;
        }
        finally
        {
            if (recording is null)
            {
                file.Dispose();
            }
        }
    }

    public static IEnumerable<string> Companions(string path)
    {
        // Opening the file costs time, so that is only done where a companion could exist.
        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        if (!Directory.EnumerateFiles(folder).Any(other => Path.GetExtension(other).ToUpperInvariant() is ".FDT" or ".DAT"))
        {
            return [];
        }

        using var file = ArrayFile.Open(path);
        var reader = new EeglabReader(file);
        return reader.IsDataset && reader.Field("data") is TextArray name ? [reader.Locate(name.Characters)] : [];
    }

    private static string Text(ArrayValue? value) =>
        value is { Count: > 0 } && value.ToTexts() is [var text, ..] ? text.Trim() : "";

    private static double Number(ArrayValue? value) =>
        value is NumberArray { Count: 1 } number ? number.ToDoubles()[0] : double.NaN;

    private ArrayValue? Field(string name) => _file.Find(_prefix + name);

    private List<StructArray> Elements(string name) => [.. (Field(name) as StructArray)?.Elements ?? []];

    private Recording Read()
    {
        var (rate, sites) = (_file.Number($"{_prefix}srate"), Elements("chanlocs"));
        var signal = Field("data") is TextArray name
            ? OpenCompanion(Locate(name.Characters))
            : new ArraySignal(_file.Get<NumberArray>($"{_prefix}data"), [Axis.Channel, Axis.Time, Axis.Trial], _file);
        var recording = signal.ToRecording(_file, sites.ConvertAll(site => Text(site.Find("labels"))), rate);
        var events = ReadEvents(rate);
        return recording with
        {
            Format = $"EEGLAB ({_file.Format})",
            Channels = [.. recording.Channels.Select(channel =>
                channel with { Position = Position(sites.ElementAtOrDefault(channel.Index)) })],
            Events = events,
            Epochs = signal.Trials > 1 ? new(signal.Trials, signal.Samples, Number(Field("xmin"))) : null,
            Segments = signal.Trials > 1 ? recording.Segments : Segment.SplitAtBoundaries(events, rate, signal.Samples),
            Warnings = _warnings,
        };
    }

    private static (double, double, double)? Position(StructArray? site) =>
        (Number(site?.Find("X")), Number(site?.Find("Y")), Number(site?.Find("Z"))) is var (x, y, z) && double.IsFinite(x + y + z)
            ? (x, y, z)
            : null;

    /// <summary>Latencies are samples counted from 1, and may be fractional.</summary>
    private List<Event> ReadEvents(double rate)
    {
        var events = Elements("event").ConvertAll(item => new Event(
            (Number(item.Find("latency")) - 1) / rate,
            Number(item.Find("duration")) / rate is var seconds && double.IsFinite(seconds) ? seconds : 0,
            Text(item.Find("type"))));
        if (events.RemoveAll(item => !double.IsFinite(item.Onset)) is > 0 and var lost)
        {
            _warnings.Add($"Skipped {lost} events that have no latency.");
        }

        return events;
    }

    private string Locate(string named) => RecordingFile.Companion(_file.Path, named, ".fdt", _warnings);

    private ArraySignal OpenCompanion(string path)
    {
        int Size(string name) => _file.Number(_prefix + name) is >= 0 and <= int.MaxValue and var size
            ? (int)size
            : throw FileFormatException.Damaged(_file.Path, $"{name} is no count");
        var (channels, samples, trials) = (Size("nbchan"), Size("pnts"), Size("trials"));
        var (bytes, count) = (_file.Own(new BinaryFile(path)), ArrayValue.CountOf([channels, samples, trials]));
        if (count > bytes.Length / sizeof(float))
        {
            throw FileKinds.Impostor(bytes.Read(0, (int)Math.Min(bytes.Length, 512), "its samples")) is { } impostor
                ? new FileFormatException(path, impostor)
                : FileFormatException.Cut(path, "its samples");
        }

        // The older .dat files hold one channel after another.
        var numbers = new StoredNumbers(bytes, 0, count, SampleType.Float32);
        return Path.GetExtension(path).Equals(".dat", StringComparison.OrdinalIgnoreCase)
            ? new(new("single", [samples, trials, channels], numbers), [Axis.Time, Axis.Trial, Axis.Channel], _file)
            : new(new("single", [channels, samples, trials], numbers), [Axis.Channel, Axis.Time, Axis.Trial], _file);
    }
}

using BciPipeline.Datasets.Channels;
using BciPipeline.Formats;
using BciPipeline.Formats.Arrays;

namespace BciPipeline.Datasets.Layouts.Own;

/// <summary>A recording, continuous or cut into trials, put together from the variables of a MATLAB or NumPy file.</summary>
internal sealed class VariableRecording(ArrayFile file, FileDescription description)
{
    private readonly VariableNames _names = description.Variables;
    private int _mainChannels;

    /// <summary>Whether <see cref="Events"/> took the event file, because it holds arrays and is no table.</summary>
    public bool ReadsEventFile { get; private set; }

    /// <summary>An event at the first sample of each cut trial.</summary>
    public static List<Event> AtTrialStarts(Recording recording, IReadOnlyList<string> labels, string path) =>
        labels.Count == recording.Segments.Count
        ? [.. recording.Segments.Zip(labels, (trial, label) => new Event(trial.Onset, trial.Duration, label))]
        : throw new FileFormatException(
            path, $"there are {labels.Count} labels for the {recording.Segments.Count} trials of {recording.Path}.");

    public Recording Open()
    {
        var array = file.Get<NumberArray>(
            _names.Signal ?? (file.Names is [var only] ? only : throw Unnamed("the signal", "ingest.variables.signal")));
        var rate = description.Rate
            ?? file.Number(_names.Rate ?? throw Unnamed("the sampling rate", "ingest.rate or ingest.variables.rate"));
        var labels = description.ChannelNames.Count > 0 || _names.ChannelNames is null
            ? description.ChannelNames
            : file.Texts(_names.ChannelNames);
        var axes = description.Axes.Count > 0 ? description.Axes : GuessAxes(array);
        var signal = new ArraySignal(array, axes);
        var recording = WithPositions(signal.ToRecording(file, labels, rate, gain: description.Scale));
        _mainChannels = signal.Channels;
        recording = axes.Contains(Axis.Trial) ? recording with { Epochs = new(signal.Trials, signal.Samples, 0) } : recording;
        return _names.Extra.Aggregate(recording, (joined, name) => joined.Stack(Alongside(name, joined)));
    }

    /// <summary>Names the signal's channels, and the extra ones apart from them, as those are never EEG.</summary>
    public IReadOnlyList<NamedChannel> Identify(Recording recording) =>
    [
        .. ChannelNames.Identify([.. recording.Channels.Take(_mainChannels)]),
        .. recording.Channels.Skip(_mainChannels).Select(extra => new NamedChannel(
            extra.Label, extra.Label.Contains("EOG", StringComparison.OrdinalIgnoreCase)
                ? ChannelKind.Eog
                : ChannelKind.Other, extra) { IsRequested = true }),
    ];

    public IReadOnlyList<Event> Events(Recording recording, string? eventFile)
    {
        ReadsEventFile = Path.GetExtension(eventFile)?.ToUpperInvariant() is ".MAT" or ".NPY" or ".NPZ";
        using var apart = ReadsEventFile ? ArrayFile.Open(eventFile!) : null;
        var source = apart ?? file;
        if (_names.Markers is { } markers)
        {
            using var codes = new VariableRecording(source, description).Alongside(markers, recording);
            var triggers = Triggers.Read(codes, codes.Channels[0], mask: -1);
            return [.. triggers.Initial == 0 ? [] : new[] { new Event(0, 0, $"{triggers.Initial}") }, .. triggers.Changes];
        }

        if ((_names.Labels ?? (apart?.Names is [var only] ? only : null)) is not { } labelName)
        {
            return eventFile is null || ReadsEventFile
                ? throw Unnamed("the events", "ingest.variables.labels or .markers, or ingest.event-file.pattern")
                : [];
        }

        var labels = source.Texts(labelName);
        if (_names.Onsets is null)
        {
            return recording.Epochs is null
                ? throw Unnamed("the events' times", "ingest.variables.onsets")
                : AtTrialStarts(recording, labels, source.Path);
        }

        var unit = description.OnsetUnit ?? (source.Format.StartsWith("MAT", StringComparison.Ordinal)
            ? OnsetUnit.OneBasedSamples
            : OnsetUnit.ZeroBasedSamples);
        var onsets = source.Get<ArrayValue>(_names.Onsets).ToTexts()
            .Select(text => double.TryParse(text, out var onset) ? onset : double.NaN).ToList();
        return onsets.Count != labels.Count || !onsets.TrueForAll(double.IsFinite)
            ? throw new FileFormatException(
                source.Path, $"{_names.Onsets} does not give a time for each of the {labels.Count} labels in {labelName}.")
            : description.OnsetUnit is null && !onsets.TrueForAll(double.IsInteger)
            ? throw new FileFormatException(
                source.Path, $"{_names.Onsets} has fractions, so it may not count samples. Set ingest.onset-unit.")
            : [.. onsets.Zip(labels, (onset, label) =>
                new Event(FileDescription.Seconds(onset, unit, recording.Channels[0].Rate), 0, label))];
    }

    /// <summary>A matrix has time along its longer side. The axes of cut trials are never guessed.</summary>
    private Axis[] GuessAxes(NumberArray array) => array.Shape.ToArray() switch
    {
        [_] => [Axis.Time],
        [var rows, var columns] => rows > columns ? [Axis.Time, Axis.Channel] : [Axis.Channel, Axis.Time],
        _ => throw new FileFormatException(
            file.Path, $"its signal is {array}. Say which axis is which, as in ingest.axes: [trial, channel, time]."),
    };

    /// <summary>
    /// A variable that lasts as long as <paramref name="main"/>, at any rate. Its columns are name1, name2 and so on.
    /// </summary>
    private Recording Alongside(string variable, Recording main)
    {
        var array = file.Get<NumberArray>(variable);
        var signal = new ArraySignal(array, main.Epochs is null || array.Shape.Count < 3 ? GuessAxes(array) : description.Axes);
        var name = variable[(variable.LastIndexOf('.') + 1)..];
        string[] labels = signal.Channels == 1
            ? [name]
            : [.. Enumerable.Range(1, signal.Channels).Select(column => $"{name}{column}")];
        var rate = main.Channels[0].Rate * ((double)signal.Samples * signal.Trials / main.Channels[0].Samples);
        return signal.ToRecording(file, labels, rate, unit: "");
    }

    private Recording WithPositions(Recording recording)
    {
        if (_names.Positions is null)
        {
            return recording;
        }

        var array = file.Get<NumberArray>(_names.Positions);
        using var axes = new ArraySignal(array, array.Shape is [_, 3] ? [Axis.Time, Axis.Channel] : [Axis.Channel, Axis.Time])
            .ToRecording(file, [], 1);
        if (axes.Channels.Select(axis => axes.Read(axis)).ToList() is not [var x, var y, var z]
            || x.Length > recording.Channels.Count)
        {
            throw new FileFormatException(
                file.Path, $"{_names.Positions} is {array}, where x, y and z of the first channels are needed.");
        }

        (double, double, double)? Place(int i) => i < x.Length && double.IsFinite(x[i] + y[i] + z[i]) ? (x[i], y[i], z[i]) : null;
        return recording with { Channels = [.. recording.Channels.Select(channel => channel with { Position = Place(channel.Index) })] };
    }

    private FileFormatException Unnamed(string what, string key) => new(
        file.Path, $"the manifest does not say where to find {what}. Set {key}. The file holds {Selection.Abridge(file.Names)}.");
}

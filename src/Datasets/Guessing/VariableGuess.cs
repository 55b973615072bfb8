using BciPipeline.Datasets.Layouts.Own;
using BciPipeline.Formats.Arrays;
using BciPipeline.Formats.Inspection;

namespace BciPipeline.Datasets.Guessing;

/// <summary>Guesses the parts of a recording among the variables of a MATLAB or NumPy file, by their names and sizes.</summary>
public static class VariableGuess
{
    private static readonly string[] Rates =
        ["fs", "sfreq", "srate", "rate", "fsample", "sampling_rate", "samplingrate", "samplerate", "sample_rate"];
    private static readonly string[] Labels =
        ["y", "y_dec", "label", "labels", "class", "classes", "classlabel", "target", "targets", "type"];
    private static readonly string[] Onsets = ["onset", "onsets", "pos", "t", "cue", "cues", "trial", "latency"];
    private static readonly string[] Markers = ["marker", "markers", "trigger", "triggers", "trig", "stim"];

    public static FileDescription Of(ArrayFile file)
    {
        var values = VariableSummary.Walk(file).Where(entry => !entry.Path.EndsWith('}') || entry.Value is NumberArray).ToList();
        var (signalPath, signal) = values.Where(entry => entry.Value is NumberArray)
            .OrderByDescending(entry => entry.Value.Count).FirstOrDefault();
        if (signal is null)
        {
            return new();
        }

        (string? Path, ArrayValue? Value) Named(string[] names, Func<long, bool> fits) =>
            values.Find(entry => entry.Path != signalPath && names.Contains(entry.Path.Split('.')[^1].ToLowerInvariant())
                && fits(entry.Value.Count));
        var lengths = signal.Shape.Where(length => length != 1).ToList();
        var isCut = lengths.Count == 3;
        var onsets = isCut ? default : Named(Onsets, count => count > 1 && count < lengths.Max());
        var labels = Named(Labels, count => isCut ? lengths.Contains((int)count) : count == onsets.Value?.Count);
        var markers = labels.Path is null
            ? Named([.. Markers, .. Labels], count => count == lengths.DefaultIfEmpty().Max())
            : default;
        var axes = isCut ? AxesOf(lengths, labels.Value?.Count) : [];
        var channels = isCut ? lengths[axes.IndexOf(Axis.Channel)] : lengths.DefaultIfEmpty().Min();
        var names = values.Find(entry => entry.Value is CellArray or TextArray
            && entry.Value.ToTexts().Where(text => text != "").Distinct().Count() == channels);
        return new()
        {
            Axes = axes,
            Variables = new(
                signalPath, Named(Rates, count => count == 1).Path, names.Path,
                labels.Path is null ? null : onsets.Path, labels.Path, markers.Path),
        };
    }

    /// <summary>The trials are as many as the labels, or else come first. Of the other axes, time is the longer.</summary>
    private static Axis[] AxesOf(List<int> lengths, long? labels)
    {
        var trial = Math.Max(lengths.FindIndex(length => length == labels), 0);
        var time = Enumerable.Range(0, 3).Where(axis => axis != trial).MaxBy(axis => lengths[axis]);
        return [.. Enumerable.Range(0, 3).Select(axis => axis == trial ? Axis.Trial : axis == time ? Axis.Time : Axis.Channel)];
    }
}

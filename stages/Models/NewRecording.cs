using BciPipeline.Common;
using BciPipeline.Datasets;
using BciPipeline.Datasets.Channels;
using BciPipeline.Datasets.Layouts;
using BciPipeline.Datasets.Layouts.Own;
using BciPipeline.Numerics.Signal;
using BciPipeline.Stages.Ingest;
using BciPipeline.Stages.Preprocess;

namespace BciPipeline.Stages.Models;

/// <summary>One run of a file that belongs to no study, in a model's channels and as it was recorded.</summary>
/// <param name="Run">Its cues are those that start a trial; their class is −1 if the file names none of the model's.</param>
/// <param name="CueNames">What the file calls each cue.</param>
/// <param name="Signal">The model's channels in the model's order, with the stretches end to end.</param>
public sealed record NewRecording(string Path, Run Run, IReadOnlyList<string> CueNames, SignalBlock Signal)
{
    /// <summary>Everything that the file's events are called.</summary>
    public IReadOnlyList<string> EventNames { get; private init; } = [];

    /// <param name="events">The labels of the events that start a trial; empty for the cues of the model's classes.</param>
    public static List<NewRecording> Read(string path, ExportedModel model, IReadOnlyList<string> events, Action<string> warn)
    {
        List<NewRecording> runs = [];
        foreach (var source in Open(path, OwnFileSettings.Description(model.Settings)))
        {
            using var recording = source.Recording;
            recording.Warnings.ToList().ForEach(Warn);
            var channels = model.Settings.Get(PreprocessSettings.Channels);
            RefuseIfLacking(path, channels, source.Channels);
            var signal = new RunSignal(source, IngestSettings.Channels(model.Settings) with { Eeg = channels }, Warn);
            RefuseIfLacking(path, channels, signal.Channels);
            runs.Add(Read(path, source, signal, model, CuesOf(source, model, events), Warn));
        }

        return runs;

        void Warn(string text) => warn($"{path}: {text}");
    }

    /// <summary>
    /// Reads a file of a public dataset through its layout, which knows what its events mean, and any other as described.
    /// </summary>
    private static IEnumerable<SourceRun> Open(string path, FileDescription description)
    {
        var full = File.Exists(path) ? System.IO.Path.GetFullPath(path) : throw new InputException($"{path}: no such recording.");
        var folder = new DataFolder(System.IO.Path.GetDirectoryName(full)!, depth: 1);
        foreach (var layout in LayoutCatalogue.All.Where(layout => layout.Name != "bids"))
        {
            if (layout.Find(folder).FirstOrDefault(file => file.Path == full) is { } known)
            {
                return layout.Read(known);
            }
        }

        return LayoutCatalogue.ReadAlone(folder, full, description);
    }

    private static List<(Cue Cue, string Name)> CuesOf(SourceRun source, ExportedModel model, IReadOnlyList<string> events)
    {
        var (tasks, offset) = (model.Settings.GetOr(IngestSettings.Events, []), model.Settings.Get(IngestSettings.CueOffset));
        var wanted = events.Select(Classes.Normalise).ToHashSet();
        var named = source.Recording.Events.Where(each => wanted.Contains(Classes.Normalise(each.Label))).Select(
            each => source.Cues.FirstOrDefault(cue => cue.Onset == each.Onset && ClassOf(cue.Task) >= 0)
                ?? new TaskCue(each.Onset, each.Duration, each.Label));
        var cues = events.Count > 0 ? named : source.Cues.Where(cue => ClassOf(cue.Task) >= 0);
        return [.. cues.OrderBy(cue => cue.Onset)
            .Select(cue => (new Cue(cue.Onset + offset, cue.Duration, ClassOf(cue.Task), cue.IsFlagged), cue.Task))];

        int ClassOf(string label)
        {
            var task = tasks.FirstOrDefault(entry => Classes.Normalise(entry.Key) == Classes.Normalise(label)).Value ?? label;
            return model.Classes.ToList().FindIndex(name => Classes.Includes(name, Classes.Normalise(task)));
        }
    }

    private static NewRecording Read(
        string path, SourceRun source, RunSignal signal, ExportedModel model,
            List<(Cue Cue, string Name)> cues, Action<string> warn)
    {
        var (samples, amplitude) = (new SignalBlock(signal.Channels.Count, signal.Samples), new AmplitudeCheck(signal.Channels));
        signal.Copy((channel, start, values) =>
        {
            amplitude.Add(channel, values);
            values.CopyTo(samples[channel][(int)start..]);
        });
        if (amplitude.Warning is { } warning)
        {
            warn(warning);
        }

        var names = model.Settings.Get(PreprocessSettings.Channels);
        int[] rows =
            [.. names.Select(name => signal.Channels.ToList().FindIndex(channel => ChannelNames.Same(channel.Name, name)))];
        var (missing, ends) = (signal.FindMissing(), signal.SegmentEnds(signal.Rate));
        var run = new Run(
            source.Session,
            $"{source.Number}",
            RunRole.Unspecified,
            signal.Rate,
            [.. names.Zip(rows, (name, row) => new RunChannel(name, IsEeg: true) { Missing = missing[row] })],
            [.. source.Recording.Segments.Select(
                (part, i) => new Ingest.Stretch(part.Onset, ends[i] - ends.ElementAtOrDefault(i - 1)))],
            cues.ConvertAll(each => each.Cue));
        return new(path, run, cues.ConvertAll(each => each.Name), samples.Pick(rows))
        {
            EventNames = [.. source.Recording.Events.Select(each => each.Label).Distinct()],
        };
    }

    private static void RefuseIfLacking(string path, IReadOnlyList<string> needed, IReadOnlyList<NamedChannel> found)
    {
        if (needed.Where(name => !found.Any(channel => ChannelNames.Same(channel.Name, name))).ToList() is [_, ..] lacking)
        {
            throw new InputException(
                $"{path} lacks {lacking.Count} of the model's {needed.Count} channels: {Selection.Abridge(lacking)}. "
                + $"Export a model without them, by naming the others in {PreprocessSettings.Channels}.");
        }
    }
}

using BciPipeline.Common;
using BciPipeline.Formats;
using BciPipeline.Formats.Arrays;

namespace BciPipeline.Datasets.Layouts.Public;

/// <summary>BNCI Horizon's release of 2a (<c>A01T.mat</c>, a cell of runs) or 2b (<c>B01T.mat</c>, a cell of sessions).</summary>
internal sealed class GrazMat(GrazStudy study) : Layout
{
    public override string Name => $"{study.Name}-bnci";

    public override string Summary => $"{study.Summary} (MAT)";

    /// <summary>Null for a file that cannot be read, whose error waits until it is known that its subject is wanted.</summary>
    public static bool? IsLabelFile(string path)
    {
        try
        {
            using var file = ArrayFile.Open(path);
            return file.Names.Contains(GrazStudy.LabelVariable);
        }
        catch (InputException)
        {
            return null;
        }
    }

    public override IEnumerable<DataFile> Find(DataFolder folder)
    {
        var named = folder.Named(".mat", $@"({study.Letter}\d\d)([TE])").OrderBy(file => file.Groups[1] == "E").ToList();
        var recordings = named.FindAll(file => IsLabelFile(file.Path) != true);
        return named.Count > 0 && recordings.Count == 0
            ? throw new InputException(
                $"{named[0].Path} is a file of true labels, not a recording. Put the GDF files in {folder.Root} too.")
            : recordings.Select(file =>
                new DataFile(file.Path, file.Groups[0], study.NumbersSessions ? null : $"{FirstSession(file.Path)}", null));
    }

    /// <summary>The cells that hold trials. The others record eye movements.</summary>
    public override IEnumerable<SourceRun> Read(DataFile file)
    {
        using var arrays = ArrayFile.Open(file.Path);
        var parts = Enumerable.Range(1, arrays.Get<CellArray>("data").Items.Count).Select(cell => $"data{{{cell}}}");
        foreach (var (index, part) in parts.Where(part => arrays.Get<ArrayValue>($"{part}.trial").Count > 0).Index())
        {
            var rate = arrays.Number($"{part}.fs");
            var recording = new ArraySignal(arrays.Get<NumberArray>($"{part}.X"), [Axis.Time, Axis.Channel])
                .ToRecording(arrays, study.Labels, rate);
            var flags = arrays.Numbers($"{part}.artifacts");

            // "trial" is the start of the trial, not its cue.
            var cues = arrays.Cues($"{part}.trial", $"{part}.y", rate, label => study.Tasks.Numbered(label, file.Path))
                .Select((cue, trial) =>
                    cue with { Onset = cue.Onset + study.CueSeconds, IsFlagged = flags.ElementAtOrDefault(trial) != 0 });
            var (session, run) = study.NumbersSessions
                ? (FirstSession(file.Path) + index, 1)
                : (FirstSession(file.Path), index + 1);
            yield return new($"{session}", run, recording, [.. cues]) { Split = study.SplitOf(session) };
        }
    }

    private int FirstSession(string path) =>
        Path.GetFileNameWithoutExtension(path)[^1] is 'T' or 't' ? 1 : study.CalibrationSessions + 1;
}

using BciPipeline.Formats;
using BciPipeline.Formats.Arrays;

namespace BciPipeline.Datasets.Layouts.Public;

/// <summary>The competition's own release of 2a (<c>A01T.gdf</c>) or 2b (<c>B0101T.gdf</c>): a file for each session.</summary>
internal sealed class GrazGdf(GrazStudy study) : Layout
{
    public override string Name => study.Name;

    public override string Summary => $"{study.Summary} (GDF)";

    public override IEnumerable<DataFile> Find(DataFolder folder)
    {
        foreach (var (path, groups) in folder.Named(".gdf", $@"({study.Letter}\d\d)({(study.NumbersSessions ? @"\d\d" : "")})([TE])"))
        {
            var session = study.NumbersSessions ? int.Parse(groups[1]) : groups[2] == "T" ? 1 : 2;

            // The MAT release has recordings under the very names of the label files.
            var namesakes = groups[2] == "E" ? folder.Called($"{Path.GetFileNameWithoutExtension(path)}.mat") : [];
            yield return new(path, groups[0], $"{session}", null)
            {
                EventFile = namesakes.FirstOrDefault(other => GrazMat.IsLabelFile(other) != false),
            };
        }
    }

    /// <summary>The stretches between "new run" events that hold cues. The others record eye movements.</summary>
    public override IEnumerable<SourceRun> Read(DataFile file)
    {
        using var whole = RecordingFile.Open(file.Path);
        var (session, cues) = (whole.Relabelled(study.Labels), Cues(whole, file.EventFile));
        var bounds = whole.Events.Where(item => item.Label == $"{GrazStudy.NewRun}").Select(item => item.Onset)
            .Concat([0, double.PositiveInfinity]).Distinct().Order().ToList();
        var number = 0;
        foreach (var (start, end) in bounds.Zip(bounds.Skip(1)))
        {
            var own = cues.Where(cue => cue.Onset >= start && cue.Onset < end)
                .Select(cue => cue with { Onset = Math.Round(cue.Onset - start, 9) }).ToList();
            if (own.Count > 0)
            {
                yield return new(file.Session!, ++number, session.Slice(start, end), own)
                {
                    Split = study.SplitOf(int.Parse(file.Session!)),
                };
            }
        }

        if (number == 0)
        {
            throw new FileFormatException(file.Path, $"it has no cues. {string.Join(' ', whole.Warnings)} Download it again.");
        }
    }

    private List<TaskCue> Cues(Recording recording, string? labelFile)
    {
        var coded = recording.Events.ToLookup(item => int.TryParse(item.Label, out var code) ? code : 0);
        var shown = Enumerable.Range(GrazStudy.FirstCue, study.Tasks.Length).Append(GrazStudy.HiddenCue)
            .SelectMany(code => coded[code]).OrderBy(item => item.Onset).ToList();
        var labels = coded.Contains(GrazStudy.HiddenCue)
            ? HiddenLabels(recording.Path, labelFile, shown.Count)
            : [.. shown.Select(item => int.Parse(item.Label) - GrazStudy.FirstCue + 1.0)];

        // A rejection is marked at the start of its trial.
        bool IsRejected(Event cue) =>
            coded[GrazStudy.Rejected].Any(mark => cue.Onset - mark.Onset is >= 0 and var lead && lead < study.CueSeconds + 0.5);
        return [.. shown.Zip(labels, (cue, label) =>
            new TaskCue(cue.Onset, 4, study.Tasks.Numbered(label, labelFile ?? recording.Path), IsRejected(cue)))];
    }

    private static double[] HiddenLabels(string path, string? labelFile, int cues)
    {
        if (labelFile is null)
        {
            throw new FileFormatException(
                path, $"its cues hide their class. Put the competition's label file {Path.GetFileNameWithoutExtension(path)}.mat "
                + "anywhere in the dataset's folder, or leave the evaluation sessions out with ingest.sessions.");
        }

        using var file = ArrayFile.Open(labelFile);
        var labels = file.Numbers(GrazStudy.LabelVariable);
        return labels.Length == cues
            ? labels
            : throw new FileFormatException(labelFile, $"it has {labels.Length} labels, but {path} has {cues} cues.");
    }
}

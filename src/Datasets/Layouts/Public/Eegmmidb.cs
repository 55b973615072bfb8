using BciPipeline.Formats;

namespace BciPipeline.Datasets.Layouts.Public;

/// <summary>PhysioNet's EEG Motor Movement/Imagery set (Schalk et al. 2004): <c>S001/S001R04.edf</c>.</summary>
public sealed class Eegmmidb : Layout
{
    private const int RunCount = 14;

    public override string Name => "eegmmidb";

    public override string Summary =>
        "109 subjects, 14 runs, 64 channels; left, right or both hands and feet, imagined or executed";

    /// <summary>The task that T0, T1 or T2 cues. It depends on the run, which only the file's name gives.</summary>
    public static string? Task(int run, string annotation) => (run, annotation) switch
    {
        (1, "T0") => "eyes_open",
        (2, "T0") => "eyes_closed",
        (_, "T0") => Classes.Rest,
        (3 or 7 or 11, "T1") => Classes.Executed(Classes.LeftHand),
        (3 or 7 or 11, "T2") => Classes.Executed(Classes.RightHand),
        (4 or 8 or 12, "T1") => Classes.LeftHand,
        (4 or 8 or 12, "T2") => Classes.RightHand,
        (5 or 9 or 13, "T1") => Classes.Executed(Classes.BothHands),
        (5 or 9 or 13, "T2") => Classes.Executed(Classes.Feet),
        (6 or 10 or 14, "T1") => Classes.BothHands,
        (6 or 10 or 14, "T2") => Classes.Feet,
        _ => null,
    };

    public override IEnumerable<DataFile> Find(DataFolder folder)
    {
        foreach (var path in folder.Files)
        {
            if (Path.GetFileName(path).ToUpperInvariant() is ['S', _, _, _, 'R', _, _, '.', 'E', 'D', 'F'] name
                && int.TryParse(name[1..4], out _) && int.TryParse(name[5..7], out var run))
            {
                yield return new(path, name[..4], "1", run);
            }
        }
    }

    public override IEnumerable<SourceRun> Read(DataFile file)
    {
        var (recording, run) = (RecordingFile.Open(file.Path), file.Run!.Value);
        yield return new("1", run, recording, recording.Cues(label => Task(run, label)));
    }

    /// <summary>
    /// The runs that cue the classes. Rest occurs in all, so it adds none; "imagery" and "movement" mean the runs of left
    /// against right.
    /// </summary>
    public override IReadOnlyList<int>? RunsFor(IReadOnlyList<string> classes)
    {
        var tasks = classes.SelectMany(Classes.Parts).Where(task => task != Classes.Rest).Select(task => task switch
        {
            Classes.Imagery => Classes.LeftHand,
            Classes.Movement => Classes.Executed(Classes.LeftHand),
            _ => task,
        }).ToHashSet();
        string[] annotations = ["T0", "T1", "T2"];
        var runs = Enumerable.Range(1, RunCount)
            .Where(run => annotations.Any(label => tasks.Contains(Task(run, label) ?? ""))).ToList();
        return runs.Count > 0 ? runs : null;
    }
}

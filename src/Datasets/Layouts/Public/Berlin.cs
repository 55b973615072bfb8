using BciPipeline.Formats;
using BciPipeline.Formats.Arrays;

namespace BciPipeline.Datasets.Layouts.Public;

/// <summary>
/// BCI Competition IV's set 1 (Blankertz et al. 2007): <c>BCICIV_calib_ds1a.mat</c> and <c>BCICIV_eval_ds1a.mat</c>.
/// </summary>
internal sealed class Berlin : Layout
{
    /// <summary>The true labels have one value a millisecond, whatever the recording's rate.</summary>
    public const int LabelRate = 1000;

    public const double MicrovoltsPerStep = 0.1;

    public override string Name => "bci-iv-1";

    public override string Summary => "7 subjects (3 synthetic), 59 channels; two of left hand, right hand and feet";

    public static string LabelFileName(string subject) => $"BCICIV_eval_ds1{subject}_1000Hz_true_y.mat";

    public override IEnumerable<DataFile> Find(DataFolder folder) =>
        from file in folder.Named(".mat", "BCICIV_(calib|eval)_ds1([a-z])(?:_1000Hz)?")
        let subject = file.Groups[1].ToLowerInvariant()
        select file.Groups[0] == "CALIB"
            ? new DataFile(file.Path, subject, "1", 1)
            : new DataFile(file.Path, subject, "1", 2) { EventFile = folder.Called(LabelFileName(subject)).FirstOrDefault() };

    public override IEnumerable<SourceRun> Read(DataFile file)
    {
        using var arrays = ArrayFile.Open(file.Path);
        var (rate, isCalibration) = (arrays.Number("nfo.fs"), file.Run == 1);
        var signal = new ArraySignal(arrays.Get<NumberArray>("cnt"), [Axis.Time, Axis.Channel]);
        var recording = signal.ToRecording(arrays, arrays.Texts("nfo.clab"), rate, gain: MicrovoltsPerStep);
        string[] tasks = [.. arrays.Texts("nfo.classes")
            .Select(name => name switch { "left" or "right" => $"{name}_hand", "foot" => Classes.Feet, _ => name })];
        string Task(double label) => label == 0 ? Classes.Rest : tasks.Numbered((label + 3) / 2, file.Path);

        var warnings = new List<string>();
        if (file.Subject is "c" or "d" or "e" && !recording.IsSimulated)
        {
            warnings.Add("The competition's organisers simulated this subject. Set ingest.exclude to [c, d, e] for people only.");
        }

        if (!isCalibration && file.EventFile is null)
        {
            warnings.Add($"This run gives no trials until the true labels, such as {LabelFileName("a")}, are in the folder.");
        }

        var cues = isCalibration ? arrays.Cues("mrk.pos", "mrk.y", rate, Task)
            : file.EventFile is null ? []
            : Periods(file.EventFile, signal.Samples / rate, Task);
        yield return new("1", file.Run!.Value, recording with { Warnings = warnings }, cues)
        {
            Split = isCalibration ? Split.Calibration : Split.Test,
        };
    }

    /// <summary>Each stretch of one label is a trial, cued where the unscored second (NaN) before it begins.</summary>
    private static List<TaskCue> Periods(string path, double seconds, Func<double, string> task)
    {
        using var file = ArrayFile.Open(path);
        var labels = file.Numbers("true_y");
        if (Math.Abs(((double)labels.Length / LabelRate) - seconds) > 1)
        {
            throw new FileFormatException(
                path, $"its labels last {labels.Length / LabelRate} s, but the recording lasts {seconds:0} s.");
        }

        var cues = new List<TaskCue>();
        for (int start = 0, end, unscored = 0; start < labels.Length; start = end)
        {
            end = labels.AsSpan(start).IndexOfAnyExcept(labels[start]) is >= 0 and var length ? start + length : labels.Length;
            if (!double.IsNaN(labels[start]))
            {
                cues.Add(new((double)(start - unscored) / LabelRate, (double)(end - start + unscored) / LabelRate, task(labels[start])));
            }

            unscored = double.IsNaN(labels[start]) ? Math.Min(end - start, LabelRate) : 0;
        }

        return cues;
    }
}

using BciPipeline.Formats.Arrays;

namespace BciPipeline.Datasets.Layouts.Public;

/// <summary>
/// OpenBMI's motor imagery (Lee et al. 2019): <c>sess01_subj01_EEG_MI.mat</c>, with a struct for each of two runs.
/// </summary>
internal sealed class Lee2019 : Layout
{
    public static readonly string[] RunVariables = ["EEG_MI_train", "EEG_MI_test"];

    /// <summary>By <c>y_dec</c>, which has them the other way round than the Graz sets.</summary>
    public static readonly string[] Tasks = [Classes.RightHand, Classes.LeftHand];

    public override string Name => "lee2019";

    public override string Summary => "54 subjects, 2 sessions of 2 runs, 62 channels; left hand, right hand";

    /// <summary>Each run counts as a file of its own, so that one that is not selected is never unpacked.</summary>
    public override IEnumerable<DataFile> Find(DataFolder folder) =>
        from file in folder.Named(".mat", @"sess(\d\d)_subj(\d\d)_EEG_MI")
        from run in Enumerable.Range(1, RunVariables.Length)
        select new DataFile(file.Path, $"subj{file.Groups[1]}", $"{int.Parse(file.Groups[0])}", run);

    public override IEnumerable<SourceRun> Read(DataFile file)
    {
        using var arrays = ArrayFile.Open(file.Path);
        var run = RunVariables[file.Run!.Value - 1];
        var rate = arrays.Number($"{run}.fs");
        var recording = new ArraySignal(arrays.Get<NumberArray>($"{run}.x"), [Axis.Time, Axis.Channel])
            .ToRecording(arrays, arrays.Texts($"{run}.chan"), rate);
        var cues = arrays.Cues($"{run}.t", $"{run}.y_dec", rate, label => Tasks.Numbered(label, file.Path));
        yield return new(file.Session!, file.Run.Value, recording, cues)
        {
            Split = file.Run == 1 ? Split.Calibration : Split.Test,
        };
    }
}

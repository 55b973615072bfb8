using BciPipeline.Formats;

namespace BciPipeline.Datasets.Layouts.Public;

/// <summary>The Bordeaux database (Dreyer et al. 2023): <c>A1_R1_acquisition.gdf</c> to <c>C87_R6_onlineT.gdf</c>.</summary>
internal sealed class Dreyer2023 : Layout
{
    public override string Name => "dreyer2023";

    public override string Summary => "87 subjects, 6 runs, 27 channels; left hand, right hand";

    public override IEnumerable<DataFile> Find(DataFolder folder) =>
        folder.Named(".gdf", @"([ABC]\d+)_R(\d)_(?:acquisition|onlineT)")
            .Select(file => new DataFile(file.Path, file.Groups[0], "1", int.Parse(file.Groups[1])));

    public override IEnumerable<SourceRun> Read(DataFile file)
    {
        var recording = RecordingFile.Open(file.Path);
        var cues = recording.Cues(code => code switch { "769" => Classes.LeftHand, "770" => Classes.RightHand, _ => null });

        // The cue is at 3 s of a trial that ends at 8 s.
        yield return new("1", file.Run!.Value, recording, cues.ConvertAll(cue => cue with { Duration = 5 }))
        {
            Split = file.Run <= 2 ? Split.Calibration : Split.Test,
        };
    }
}

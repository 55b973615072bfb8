using BciPipeline.Formats;

namespace BciPipeline.Datasets.Layouts;

/// <summary>An EEG-BIDS folder (Pernet et al. 2019): <c>sub-01/ses-1/eeg/sub-01_ses-1_task-imagery_run-1_eeg.edf</c>.</summary>
public sealed class Bids : Layout
{
    public override string Name => "bids";

    public override IEnumerable<DataFile> Find(DataFolder folder)
    {
        foreach (var path in folder.Files)
        {
            var parts = Path.GetFileNameWithoutExtension(path).Split('_');
            string? Entity(string key) => Array.Find(parts, part => part.StartsWith(key, StringComparison.Ordinal))?[key.Length..];
            if (parts is [_, .., "eeg"] && Path.GetExtension(path) == ".edf" && Entity("sub-") is { } subject)
            {
                yield return new(path, $"sub-{subject}", Entity("ses-") ?? "1", int.TryParse(Entity("run-"), out var run) ? run : 1);
            }
        }
    }

    public override IEnumerable<SourceRun> Read(DataFile file)
    {
        var recording = RecordingFile.Open(file.Path);
        yield return new(file.Session!, file.Run!.Value, recording, recording.Cues(Classes.Normalise));
    }
}

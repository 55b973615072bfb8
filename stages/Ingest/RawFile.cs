using BciPipeline.Common;
using BciPipeline.Datasets;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Manifests;

namespace BciPipeline.Stages.Ingest;

/// <summary>A file of the dataset with its sidecars, as they were when the study was planned.</summary>
internal sealed class RawFile
{
    private readonly string _stamp;
    private readonly string _content;

    private RawFile(Dataset dataset, DataFile data, Settings reading)
    {
        Data = data;
        _stamp = Stamp();
        Survey = FileSurvey.Of(dataset, data, reading);
        _content = string.Join(' ', Paths.Select(Fingerprint.OfFile));
    }

    public DataFile Data { get; }

    public FileSurvey Survey { get; }

    /// <summary>All that the artifact takes from this file: which runs, and what bytes. No path or time is in it.</summary>
    public string Identity => $"{string.Join(' ', Survey.Runs.Select(run => $"{run.Session}/{run.Name}"))} {_content}";

    private IEnumerable<string> Paths => [Data.Path, .. Data.Sidecars];

    public static RawFile Examine(Dataset dataset, DataFile data, Settings reading) => new(dataset, data, reading);

    /// <summary>An artifact must not hold other bytes than those that gave it its id.</summary>
    public void RefuseIfChanged()
    {
        if (Stamp() != _stamp)
        {
            throw new InputException($"{Data.Path} changed while the study ran. Run it again once the file is complete.");
        }
    }

    private string Stamp() => string.Join(' ', Paths.Select(path => File.GetLastWriteTimeUtc(path).Ticks));
}

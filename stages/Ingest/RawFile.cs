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

    public RawFile(Dataset dataset, DataFile data, Settings reading, SurveyCache surveys)
    {
        Data = data;
        _stamp = Stamp();
        _content = string.Join(' ', Paths.Select(FingerprintOf));
        Survey = surveys.GetOrAdd($"{reading} {data.Subject} {data.Session} {data.Run} {_content}", () => FileSurvey.Of(dataset, data, reading));
    }

    public DataFile Data { get; }

    public FileSurvey Survey { get; }

    /// <summary>All that the artifact takes from this file: which runs, and what bytes. No path or time is in it.</summary>
    public string Identity => $"{string.Join(' ', Survey.Runs.Select(run => $"{run.Session}/{run.Name}"))} {_content}";

    private IEnumerable<string> Paths => [Data.Path, .. Data.Sidecars];

    /// <summary>An artifact must not hold other bytes than those that gave it its id.</summary>
    public void RefuseIfChanged()
    {
        if (Stamp() != _stamp)
        {
            throw new InputException($"{Data.Path} changed while the study ran. Run it again once the file is complete.");
        }
    }

    private static string FingerprintOf(string path)
    {
        try
        {
            return Fingerprint.OfFile(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                error is FileNotFoundException or DirectoryNotFoundException && new FileInfo(path).LinkTarget is not null
                    ? $"{path}: this is a link to a file that is not there. Fetch it, as with `datalad get` or `git annex get`."
                    : $"{path}: the file cannot be read. {error.Message}",
                error);
        }
    }

    private string Stamp() => string.Join(' ', Paths.Select(path => File.GetLastWriteTimeUtc(path).Ticks));
}

using BciPipeline.Common;
using BciPipeline.Datasets;
using BciPipeline.Engine;
using BciPipeline.Engine.Manifests;
using BciPipeline.Formats;

namespace BciPipeline.Stages.Ingest;

/// <summary>A file of the dataset with its sidecars, as they were when the study was planned.</summary>
internal sealed class RawFile
{
    private readonly string _stamp;

    public RawFile(Dataset dataset, DataFile data, Settings reading, RawFingerprints fingerprints, SurveyCache surveys)
    {
        // First, so that a file which cannot be read at all is reported as that.
        _ = FingerprintOf(data.Path, fingerprints);
        var paths = data.AllPaths();
        (Data, _stamp) = (data, Stamp(paths));
        Parts = [.. paths.Select(path => (path, FingerprintOf(path, fingerprints)))];
        Survey = surveys.GetOrAdd(
            $"{reading} {data.Subject} {data.Session} {data.Run} {Content}", () => FileSurvey.Of(dataset, data, reading));
    }

    public DataFile Data { get; }

    public IReadOnlyList<(string Path, string Fingerprint)> Parts { get; }

    public FileSurvey Survey { get; }

    /// <summary>All that the artifact takes from this file: which runs, and what bytes. No path or time is in it.</summary>
    public string Identity => $"{string.Join(' ', Survey.Runs.Select(run => $"{run.Session}/{run.Name}"))} {Content}";

    private string Content => string.Join(' ', Parts.Select(part => part.Fingerprint));

    /// <summary>An artifact must not hold other bytes than those that gave it its id.</summary>
    public void RefuseIfChanged()
    {
        if (Stamp(Parts.Select(part => part.Path)) != _stamp)
        {
            throw new InputException($"{Data.Path} changed while the study ran. Run it again once the file is complete.");
        }
    }

    private static string FingerprintOf(string path, RawFingerprints fingerprints)
    {
        try
        {
            return fingerprints.Of(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new FileFormatException(
                path,
                error is FileNotFoundException or DirectoryNotFoundException && new FileInfo(path).LinkTarget is not null
                    ? "this is a link to a file that is not there. Fetch it, as with `datalad get` or `git annex get`."
                    : $"the file cannot be read. {error.Message}",
                error);
        }
    }

    private static string Stamp(IEnumerable<string> paths) =>
        string.Join(' ', paths.Select(path => File.GetLastWriteTimeUtc(path).Ticks));
}

using BciPipeline.Common;

namespace BciPipeline.Datasets.Downloads;

/// <summary>Something that a publisher serves.</summary>
/// <param name="Name">Its path under <paramref name="Site"/>, and under a mirror.</param>
/// <param name="Checksum">MD5 or SHA-256 in hex, if one is known.</param>
public sealed record Download(string Site, string Name, string? Checksum = null)
{
    public bool IsArchive => Name.EndsWith(".zip", StringComparison.Ordinal);
}

/// <summary>A file of a dataset: a download itself, or the entry of the same file name in an archive.</summary>
/// <param name="Path">Where it goes in the dataset's folder.</param>
/// <param name="Run">Null if it holds several.</param>
public sealed record PublishedFile(string Path, string Subject, Download From, int? Run = null);

/// <param name="Name">That of its layout.</param>
public sealed record PublishedDataset(string Name, string Size, string Terms, IReadOnlyList<PublishedFile> Files)
{
    /// <summary>The publisher's list of checksums, in the form that <c>sha256sum</c> prints.</summary>
    public Download? ChecksumList { get; init; }

    /// <summary>The files of these subjects and runs. An empty list means all.</summary>
    public List<PublishedFile> Select(IReadOnlyList<string> subjects, IReadOnlyList<string> runs)
    {
        if (runs.Count > 0 && Files.Any(file => file.Run is null))
        {
            throw new InputException($"{Name} has no file for each run. Leave --runs out, and choose runs with ingest.runs.");
        }

        IEnumerable<PublishedFile> Having(IReadOnlyList<string> asked, string what, Func<PublishedFile, string> name)
        {
            var chosen = Selection.Resolve(asked, [.. Files.Select(name).Distinct()], what, Name);
            return Files.Where(file => asked.Count == 0 || chosen.Contains(name(file)));
        }

        return [.. Having(subjects, "subject", file => file.Subject).Intersect(Having(runs, "run", file => $"{file.Run}"))];
    }
}

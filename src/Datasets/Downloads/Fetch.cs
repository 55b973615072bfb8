using BciPipeline.Common;

namespace BciPipeline.Datasets.Downloads;

/// <summary>Brings files of a public dataset into a folder. Those that are there and sound are left alone.</summary>
public sealed class Fetch(PublishedDataset dataset, string folder, FetchOptions options)
{
    private const int Connections = 4;
    private int _fetched;

    /// <summary>Holds partial files and archives. It is hidden, so no layout takes them for data.</summary>
    private string Staging => Path.Combine(folder, ".download");

    /// <returns>How many of the files had to be fetched.</returns>
    public async Task<int> Run(IReadOnlyList<PublishedFile> files, CancellationToken cancellation)
    {
        var isLocal = options.MirrorFolder is not null;
        using var downloader = new Downloader(options);
        try
        {
            var checksums = await Checksums(downloader, cancellation);
            var parallel =
                new ParallelOptions { MaxDegreeOfParallelism = isLocal ? 1 : Connections, CancellationToken = cancellation };
            await Parallel.ForEachAsync(files.GroupBy(file => file.From), parallel, async (group, token) =>
            {
                var download = group.Key with { Checksum = group.Key.Checksum ?? checksums.GetValueOrDefault(group.Key.Name) };
                var paths = group.Select(file => Path.Combine(folder, file.Path)).ToList();
                await (download.IsArchive ? Unpack(downloader, download, paths, token) : GetFile(downloader, download, paths[0], token));
            });
            return _fetched;
        }
        catch (DownloadException error)
        {
            throw new ExternalFailureException(
                $"{error.Message} What has arrived is kept: run the command again, or name another --mirror.", error);
        }
        finally
        {
            if (Directory.Exists(Staging) && !Directory.EnumerateFileSystemEntries(Staging).Any())
            {
                Directory.Delete(Staging);
            }
        }
    }

    private static string? FaultOf(string path, string? checksum)
    {
        using var content = File.OpenRead(path);
        return PartialFile.FaultOf(content, checksum);
    }

    private string Staged(Download download) => Path.Combine(Staging, download.Name.Replace('/', '_'));

    private Task Get(Downloader downloader, Download download, string path, CancellationToken cancellation) =>
        downloader.Get(download, path, $"{Staged(download)}.part", cancellation);

    private async Task<Dictionary<string, string>> Checksums(Downloader downloader, CancellationToken cancellation)
    {
        if (dataset.ChecksumList is not { } list)
        {
            return [];
        }

        try
        {
            await Get(downloader, list, Staged(list), cancellation);
        }
        catch (DownloadException error) when (error.IsAbsent && options.Mirror is not null)
        {
            options.Warn($"The mirror has no {list.Name}, so its files cannot be checked against the publisher's.");
            return [];
        }

        var checksums = File.ReadAllLines(Staged(list)).Select(line => line.Split(' ', 2)).Where(fields => fields is [{ Length: 64 }, _])
            .Select(fields => (fields[1].Trim(' ', '*'), fields[0].ToLowerInvariant()))
            .DistinctBy(entry => entry.Item1).ToDictionary();
        File.Delete(Staged(list));
        return checksums.Count > 0 ? checksums : throw new DownloadException($"{list.Name} holds no checksums.");
    }

    private async Task GetFile(Downloader downloader, Download download, string path, CancellationToken cancellation)
    {
        if (IsNeeded(path, download.Checksum))
        {
            await Get(downloader, download, path, cancellation);
            CountFetched();
        }
    }

    private async Task Unpack(Downloader downloader, Download download, List<string> paths, CancellationToken cancellation)
    {
        var (archive, needed) = (Staged(download), paths.FindAll(path => IsNeeded(path, checksum: null)));
        if (needed.Count == 0)
        {
            return;
        }

        if (!File.Exists(archive))
        {
            await Get(downloader, download, archive, cancellation);
        }

        try
        {
            Archive.Unpack(archive, [.. needed], path => { needed.Remove(path); CountFetched(); }, cancellation);
        }
        catch (InvalidDataException error)
        {
            File.Delete(archive);
            throw new DownloadException($"{download.Name} is damaged and was removed: {error.Message}", error);
        }

        if (needed.Count > 0)
        {
            var names = Selection.Abridge(needed.ConvertAll(path => Path.GetFileName(path)));
            throw new ExternalFailureException(
                $"{archive} holds no {names}. The other files are unpacked; leave those out with --subjects.");
        }

        if (dataset.Files.Where(file => file.From.Name == download.Name).All(file => File.Exists(Path.Combine(folder, file.Path))))
        {
            File.Delete(archive);
        }
        else
        {
            options.Warn($"Kept {archive}, which holds the other subjects too. Delete it if you will not need them.");
        }
    }

    private bool IsNeeded(string path, string? checksum)
    {
        if (!File.Exists(path))
        {
            return true;
        }

        if (FaultOf(path, checksum) is { } fault)
        {
            options.Warn($"{path}: {fault}. Fetching it again.");
            return true;
        }

        options.Finished();
        return false;
    }

    private void CountFetched()
    {
        Interlocked.Increment(ref _fetched);
        options.Finished();
    }
}

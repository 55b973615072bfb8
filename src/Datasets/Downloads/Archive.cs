using System.IO.Compression;
using System.IO.Hashing;
using BciPipeline.Common;
using BciPipeline.Formats;

namespace BciPipeline.Datasets.Downloads;

internal static class Archive
{
    /// <summary>
    /// Unpacks the entries that have the file names of <paramref name="paths"/> to those paths. An entry's own path is never
    /// used, so none can lead out of the folder.
    /// </summary>
    /// <exception cref="InvalidDataException">The archive is damaged.</exception>
    public static void Unpack(
        string archivePath, IEnumerable<string> paths, Action<string> unpacked, CancellationToken cancellation)
    {
        using var archive = ZipFile.OpenRead(archivePath);
        var entries = archive.Entries.ToLookup(entry => entry.FullName.Split('/', '\\')[^1], StringComparer.OrdinalIgnoreCase);
        foreach (var path in paths)
        {
            if (entries[Path.GetFileName(path)].FirstOrDefault() is { } entry)
            {
                AtomicFile.Write(path, file => Copy(entry, file, cancellation));
                unpacked(path);
            }
        }
    }

    private static void Copy(ZipArchiveEntry entry, Stream file, CancellationToken cancellation)
    {
        if (entry.Length > Limits.ArrayBytes)
        {
            throw new InvalidDataException(
                $"{entry.Name} declares {entry.Length:N0} bytes, and the limit is {Limits.ArrayBytes:N0}.");
        }

        using var content = entry.Open();
        var (check, buffer) = (new Crc32(), new byte[1 << 16]);
        while (file.Position <= entry.Length && content.Read(buffer) is > 0 and var count)
        {
            cancellation.ThrowIfCancellationRequested();
            check.Append(buffer.AsSpan(0, count));
            file.Write(buffer, 0, count);
        }

        if (check.GetCurrentHashAsUInt32() != entry.Crc32)
        {
            throw new InvalidDataException($"{entry.Name} does not match its checksum.");
        }
    }
}

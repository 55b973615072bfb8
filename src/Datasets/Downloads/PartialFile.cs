using System.Security.Cryptography;
using BciPipeline.Common;
using BciPipeline.Formats;

namespace BciPipeline.Datasets.Downloads;

/// <summary>
/// A download in progress. It stays locked against other processes, and gets its real name only once it is verified.
/// </summary>
internal sealed class PartialFile : IDisposable
{
    private readonly string _path;

    public PartialFile(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        _path = path;
        Bytes = new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
    }

    public FileStream Bytes { get; }

    /// <summary>The server's ETag or date of the content that the bytes so far belong to.</summary>
    public string? Version => File.Exists(VersionPath) && File.ReadAllText(VersionPath) is [_, ..] version ? version : null;

    private string VersionPath => $"{_path}.version";

    /// <summary>What is wrong with a file's content, or null if nothing is seen to be.</summary>
    public static string? FaultOf(Stream content, string? checksum)
    {
        var head = new byte[Math.Min(content.Length, 512)];
        content.Position = 0;
        content.ReadExactly(head);
        content.Position = 0;
        if (FileKinds.Impostor(head) is { } impostor)
        {
            return impostor.Split(". ")[0];
        }

        var actual = checksum is null ? null : Convert.ToHexStringLower(
            CryptographicOperations.HashData(checksum.Length == 32 ? HashAlgorithmName.MD5 : HashAlgorithmName.SHA256, content));
        return actual == checksum ? null : $"its checksum is {actual}, where the publisher's is {checksum}";
    }

    public void Restart(string? version = null)
    {
        Bytes.SetLength(0);
        AtomicFile.WriteText(VersionPath, version ?? "");
    }

    public void MoveTo(string path)
    {
        Bytes.Flush(flushToDisk: true);
        Bytes.Dispose();
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.Move(_path, path, overwrite: true);
        File.Delete(VersionPath);
    }

    public void Dispose()
    {
        var isEmpty = Bytes.CanSeek && Bytes.Length == 0;
        Bytes.Dispose();
        if (isEmpty)
        {
            File.Delete(_path);
            File.Delete(VersionPath);
        }
    }
}

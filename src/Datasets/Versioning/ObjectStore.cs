using System.Security.Cryptography;
using BciPipeline.Common;

namespace BciPipeline.Datasets.Versioning;

/// <summary>
/// A DVC cache or folder remote: read-only files that are named by their MD5. Unlike DVC, it checks each one that it copies.
/// </summary>
public sealed class ObjectStore(string root)
{
    public string Root => root;

    internal string PathOf(string md5) => Path.Combine(root, "files", "md5", md5[..2], md5[2..]);

    internal bool Has(string md5) => File.Exists(PathOf(md5));

    internal bool HasSound(string md5) => Has(md5) && md5.StartsWith(Listing.Md5Of(PathOf(md5)), StringComparison.Ordinal);

    /// <summary>The files of a version; a single file has the empty path. Null if the store lacks a sound listing.</summary>
    internal IReadOnlyDictionary<string, string>? FilesOf(Pin pin) =>
        !pin.IsFolder ? new Dictionary<string, string> { [""] = pin.Md5 } : HasSound(pin.Md5) ? Listing.Read(
            PathOf(pin.Md5)).Files : null;

    /// <summary>Copies a file, unless its content is not that of <paramref name="md5"/>: then nothing is written.</summary>
    /// <param name="fault">Completes the error's sentence, which starts with the source's path.</param>
    internal static void CopyVerified(string source, string destination, string md5, string fault) => AtomicFile.Write(destination, copy =>
    {
        using var content = File.OpenRead(source);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.MD5);
        var buffer = new byte[1 << 16];
        while (content.Read(buffer) is > 0 and var count)
        {
            hash.AppendData(buffer, 0, count);
            copy.Write(buffer, 0, count);
        }

        if (!md5.StartsWith(Convert.ToHexStringLower(hash.GetHashAndReset()), StringComparison.Ordinal))
        {
            throw new ExternalFailureException($"{source} {fault}");
        }
    });

    internal void Put(string md5, string source, string fault)
    {
        CopyVerified(source, PathOf(md5), md5, fault);
        Protect(md5);
    }

    internal void Put(Listing listing)
    {
        AtomicFile.Write(PathOf(listing.Md5), file => file.Write(listing.ToBytes()));
        Protect(listing.Md5);
    }

    private void Protect(string md5) => File.SetAttributes(PathOf(md5), FileAttributes.ReadOnly);
}

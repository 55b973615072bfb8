using BciPipeline.Common;

namespace BciPipeline.Datasets.Versioning;

/// <summary>One version of a file or folder, as an entry of a DVC pointer names it.</summary>
/// <param name="Pointer">The <c>.dvc</c> file.</param>
/// <param name="Path">Of the data, from the pointer's folder.</param>
/// <param name="Md5">Ends in <c>.dir</c> for a folder.</param>
public sealed record Pin(string Pointer, string Path, string Md5, long? Size = null, int? Files = null)
{
    public const string Extension = ".dvc";

    public bool IsFolder => Md5.EndsWith(Listing.Suffix, StringComparison.Ordinal);

    /// <summary>The data's path from the working folder.</summary>
    public string Location => System.IO.Path.Join(System.IO.Path.GetDirectoryName(Pointer), Path);

    /// <exception cref="InputException">The entry could lead outside the pointer's folder or the cache.</exception>
    public Pin Checked() =>
        !Listing.StaysInside(Path) ? throw new InputException(
            $"{Pointer}: the path '{Path}' must lead to a place within the pointer's folder.")
        : !Listing.IsMd5(IsFolder ? Md5[..^Listing.Suffix.Length] : Md5) ? throw new InputException(
            $"{Pointer}: '{Md5}' is no MD5 hash. Restore the file.")
        : this;
}

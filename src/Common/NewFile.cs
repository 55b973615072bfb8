namespace BciPipeline.Common;

/// <summary>
/// Writes files that do not exist yet. The framework's usual calls truncate, and ext4 sends a truncated file to the disk as it is
/// closed, which costs more than the rest of a small unit.
/// </summary>
public static class NewFile
{
    public static FileStream Create(string path) => new(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 1 << 16);

    public static void Write(string path, ReadOnlySpan<byte> bytes)
    {
        using var file = File.OpenHandle(path, FileMode.CreateNew, FileAccess.Write);
        RandomAccess.Write(file, bytes, fileOffset: 0);
    }
}

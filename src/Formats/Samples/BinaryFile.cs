using BciPipeline.Common;
using Microsoft.Win32.SafeHandles;

namespace BciPipeline.Formats.Samples;

/// <summary>A file read at any position, where reading past the end is a format error.</summary>
internal sealed class BinaryFile : IDisposable
{
    private readonly SafeFileHandle _handle;

    public BinaryFile(string path)
    {
        try
        {
            _handle = File.OpenHandle(path);
            (Path, Length) = (path, RandomAccess.GetLength(_handle));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            var problem = Directory.Exists(path) ? "this is a folder, and a file is needed."
                : error is FileNotFoundException or DirectoryNotFoundException ? "there is no such file."
                : $"the file cannot be read. {error.Message}";
            throw new InputException($"{path}: {problem}", error);
        }
    }

    public string Path { get; }

    public long Length { get; }

    /// <summary>Opens a file for a reader that keeps it, and closes it again if the reader fails.</summary>
    public static T HandTo<T>(string path, Func<BinaryFile, T> read)
    {
        var file = new BinaryFile(path);
        try
        {
            return read(file);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Reads <paramref name="count"/> bytes of <paramref name="place"/>, allocating only if they are there.</summary>
    public byte[] Read(long position, int count, string place)
    {
        var bytes = count >= 0 && count <= Length - position ? new byte[count] : throw FileFormatException.Cut(Path, place);
        Read(position, bytes, place);
        return bytes;
    }

    public void Read(long position, Span<byte> destination, string place)
    {
        while (!destination.IsEmpty)
        {
            var count = RandomAccess.Read(_handle, destination, position);
            destination = count > 0 ? destination[count..] : throw FileFormatException.Cut(Path, place);
            position += count;
        }
    }

    public void Dispose() => _handle.Dispose();
}

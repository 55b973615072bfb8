using BciPipeline.Common;
using Microsoft.Win32.SafeHandles;

namespace BciPipeline.Formats.Samples;

internal sealed class BinaryFile : ByteSource
{
    private readonly SafeFileHandle _handle;

    public BinaryFile(string path)
        : base(path)
    {
        try
        {
            _handle = File.OpenHandle(path);
            Length = RandomAccess.GetLength(_handle);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            var problem = Directory.Exists(path) ? "this is a folder, and a file is needed."
                : error is FileNotFoundException or DirectoryNotFoundException ? "there is no such file."
                : $"the file cannot be read. {error.Message}";
            throw new InputException($"{path}: {problem}", error);
        }
    }

    /// <summary>Takes over a file that stands in for <paramref name="path"/>.</summary>
    public BinaryFile(string path, SafeFileHandle handle)
        : base(path) => (_handle, Length) = (handle, RandomAccess.GetLength(handle));

    public override long Length { get; }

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

    public override void Read(long position, Span<byte> destination, string place)
    {
        while (!destination.IsEmpty)
        {
            var count = RandomAccess.Read(_handle, destination, position);
            destination = count > 0 ? destination[count..] : throw FileFormatException.Cut(Path, place);
            position += count;
        }
    }

    public override void Dispose() => _handle.Dispose();
}

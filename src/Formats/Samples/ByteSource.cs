namespace BciPipeline.Formats.Samples;

/// <summary>
/// Bytes of the file at <paramref name="path"/>, read at any position. Reading past their end is a format error.
/// </summary>
internal abstract class ByteSource(string path) : IDisposable
{
    public string Path => path;

    public abstract long Length { get; }

    /// <summary>Whether going back means starting again, as in compressed data.</summary>
    public virtual bool IsSequential => false;

    /// <summary>Reads <paramref name="count"/> bytes of <paramref name="place"/>, allocating only if they are there.</summary>
    public byte[] Read(long position, int count, string place)
    {
        var bytes = count >= 0 && count <= Length - position
            ? GC.AllocateUninitializedArray<byte>(count)
            : throw FileFormatException.Cut(Path, place);
        Read(position, bytes, place);
        return bytes;
    }

    public abstract void Read(long position, Span<byte> destination, string place);

    public abstract void Dispose();
}

internal sealed class MemoryBytes(string path, byte[] bytes) : ByteSource(path)
{
    public override long Length => bytes.Length;

    public override void Read(long position, Span<byte> destination, string place) =>
        bytes.AsSpan((int)position, destination.Length).CopyTo(destination);

    public override void Dispose()
    {
    }
}

/// <summary>Serves the many small reads of a parser from a window on <paramref name="inner"/>.</summary>
internal sealed class BufferedBytes(ByteSource inner) : ByteSource(inner.Path)
{
    private readonly byte[] _window = new byte[Math.Min(inner.Length, 1 << 13)];
    private long _start, _end;

    public override long Length => inner.Length;

    public override bool IsSequential => inner.IsSequential;

    public override void Read(long position, Span<byte> destination, string place)
    {
        if (position >= _start && position < _end)
        {
            var held = (int)Math.Min(destination.Length, _end - position);
            _window.AsSpan((int)(position - _start), held).CopyTo(destination);
            destination = destination[held..];
            position += held;
        }

        if (destination.Length >= _window.Length || destination.Length > Length - position)
        {
            inner.Read(position, destination, place);
        }
        else if (!destination.IsEmpty)
        {
            var count = (int)Math.Min(_window.Length, Length - position);
            inner.Read(position, _window.AsSpan(0, count), place);
            (_start, _end) = (position, position + count);
            _window.AsSpan(0, destination.Length).CopyTo(destination);
        }
    }

    public override void Dispose() => inner.Dispose();
}

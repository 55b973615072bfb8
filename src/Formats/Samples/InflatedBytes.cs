using System.Buffers;

namespace BciPipeline.Formats.Samples;

/// <summary>Compressed bytes, of which only those that are read are ever held.</summary>
internal sealed class InflatedBytes : ByteSource
{
    // Deflate cannot shrink anything by more than this.
    private const int BestRatio = 1032;

    // What is left of an array's last 8-byte word.
    private const int Padding = 8;

    private readonly Func<Stream> _open;
    private Stream? _stream;
    private long _position;

    public InflatedBytes(string path, long length, long compressedLength, Func<Stream> open)
        : base(path)
    {
        Limits.Check(path, length, Limits.ArrayBytes, "bytes once decompressed");
        (Length, _open) = length / BestRatio <= compressedLength
            ? (length, open)
            : throw FileFormatException.Damaged(path, $"{compressedLength:N0} compressed bytes claim to hold {length:N0}");
    }

    public override long Length { get; }

    public override bool IsSequential => true;

    public override void Read(long position, Span<byte> destination, string place)
    {
        try
        {
            if (_stream is null || position < _position)
            {
                Dispose();
                (_stream, _position) = (_open(), 0);
            }

            Skip(position - _position);
            _stream.ReadExactly(destination);
            _position = position + destination.Length;
            if (Length - _position < Padding)
            {
                // The checksum is only tested at the stream's end.
                _stream.ReadAtLeast(stackalloc byte[Padding], Padding, throwOnEndOfStream: false);
                Dispose();
            }
        }
        catch (EndOfStreamException)
        {
            throw FileFormatException.Cut(Path, place);
        }
        catch (Exception error) when (error is InvalidDataException || error.GetType().Name == "ZLibException")
        {
            throw FileFormatException.Damaged(Path, "its compressed data do not unpack", error);
        }
    }

    public override void Dispose()
    {
        _stream?.Dispose();
        _stream = null;
    }

    private void Skip(long count)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(1 << 16);
        for (; count > 0; count -= buffer.Length)
        {
            _stream!.ReadExactly(buffer, 0, (int)Math.Min(count, buffer.Length));
        }

        ArrayPool<byte>.Shared.Return(buffer);
    }
}

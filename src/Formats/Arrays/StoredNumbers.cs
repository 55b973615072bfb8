using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.InteropServices;
using BciPipeline.Formats.Samples;

namespace BciPipeline.Formats.Arrays;

/// <summary>Numbers that lie end to end in <paramref name="source"/>, seen as little-endian. Reads take whole numbers.</summary>
internal sealed class StoredNumbers(ByteSource source, long start, long count, SampleType type, bool isBigEndian = false)
    : ByteSource(source.Path)
{
    private const int BlockBytes = 1 << 18;

    public long Count => count;

    public SampleType Type => type;

    public override long Length => count * type.Bytes();

    public override bool IsSequential => source.IsSequential;

    /// <summary>A copy in memory, which no longer needs the file.</summary>
    public StoredNumbers Held() => new(new MemoryBytes(Path, Read(0, (int)Length, "an array")), 0, count, type);

    public override void Read(long position, Span<byte> destination, string place)
    {
        source.Read(start + position, destination, place);
        switch (isBigEndian ? type.Bytes() : 1)
        {
            case 2:
                BinaryPrimitives.ReverseEndianness(
                    MemoryMarshal.Cast<byte, short>(destination), MemoryMarshal.Cast<byte, short>(destination));
                break;
            case 4:
                BinaryPrimitives.ReverseEndianness(
                    MemoryMarshal.Cast<byte, int>(destination), MemoryMarshal.Cast<byte, int>(destination));
                break;
            case 8:
                BinaryPrimitives.ReverseEndianness(
                    MemoryMarshal.Cast<byte, long>(destination), MemoryMarshal.Cast<byte, long>(destination));
                break;
        }
    }

    /// <summary>Fills <paramref name="destination"/> from the number at <paramref name="index"/> on.</summary>
    public void Decode(long index, Span<double> destination)
    {
        var width = type.Bytes();
        var buffer = ArrayPool<byte>.Shared.Rent(Math.Min(BlockBytes / width, destination.Length) * width);
        for (var done = 0; done < destination.Length; done += BlockBytes / width)
        {
            var part = destination.Slice(done, Math.Min(BlockBytes / width, destination.Length - done));
            Read((index + done) * width, buffer.AsSpan(0, part.Length * width), "an array");
            new SampleDecoder(type).Decode(buffer, width, part);
        }

        ArrayPool<byte>.Shared.Return(buffer);
    }

    /// <summary>Passes on all bytes, a block at a time, each with its position.</summary>
    public void CopyTo(Action<long, ReadOnlySpan<byte>> write)
    {
        var buffer = new byte[Math.Min(BlockBytes, Length)];
        for (long position = 0; position < Length; position += buffer.Length)
        {
            var block = buffer.AsSpan(0, (int)Math.Min(buffer.Length, Length - position));
            Read(position, block, "an array");
            write(position, block);
        }
    }

    /// <summary>The source belongs to the file, which many arrays share.</summary>
    public override void Dispose()
    {
    }
}

using System.Buffers;
using System.Numerics;

namespace BciPipeline.Formats.Samples;

/// <summary>Where a channel's samples lie in each record.</summary>
internal readonly record struct RecordSlot(long Offset, int Samples, SampleType Type);

/// <summary>
/// Samples stored as records of equal size, each holding a stretch of every channel in turn, as in EDF and GDF.
/// </summary>
internal sealed class RecordSource(ByteSource file, long firstRecord, long recordBytes, IReadOnlyList<RecordSlot> slots)
    : ISampleSource
{
    // Small enough to stay in the processor's cache while each channel is picked out of it.
    private const int BufferBytes = 1 << 18;

    /// <summary>How many records to read: those declared, unless the file holds fewer or the count is unknown (−1).</summary>
    public static long CountRecords(long declared, long availableBytes, long recordBytes, List<string> warnings)
    {
        var (whole, rest) = recordBytes == 0 ? (0, 0) : Math.DivRem(availableBytes, recordBytes);
        if (declared >= 0 && (declared <= whole || recordBytes == 0))
        {
            return declared;
        }

        var claim = declared < 0 ? "The header does not count its records" : $"The header declares {declared} records";
        warnings.Add($"{claim}; read the {whole} whole ones in the file{(rest > 0 ? " and dropped a partial one" : "")}.");
        return whole;
    }

    public void Read<T>(IReadOnlyList<Channel> channels, long start, int count, Span<T> destination)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var buffer = ArrayPool<byte>.Shared.Rent(BufferBytes);
        if (recordBytes <= BufferBytes)
        {
            ReadWholeRecords(channels, start, count, destination, buffer);
        }
        else
        {
            for (var row = 0; row < channels.Count; row++)
            {
                ReadSlices(channels[row], start, destination.Slice(row * count, count), buffer);
            }
        }

        ArrayPool<byte>.Shared.Return(buffer);
    }

    public void Dispose() => file.Dispose();

    private void ReadWholeRecords<T>(IReadOnlyList<Channel> channels, long start, int count, Span<T> destination, byte[] buffer)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var (size, perRecord) = ((int)recordBytes, slots[channels[0].Index].Samples);
        for (var done = 0; done < count;)
        {
            var (record, skipped) = Math.DivRem(start + done, perRecord);
            var records = (int)Math.Min(BufferBytes / size, (skipped + count - done + perRecord - 1) / perRecord);
            var samples = (int)Math.Min(count - done, (records * perRecord) - skipped);
            file.Read(firstRecord + (record * size), buffer.AsSpan(0, records * size), "its samples");
            for (var row = 0; row < channels.Count; row++)
            {
                Pick(channels[row], buffer, (int)skipped, destination.Slice((row * count) + done, samples));
            }

            done += samples;
        }
    }

    private void Pick<T>(Channel channel, ReadOnlySpan<byte> records, int skipped, Span<T> destination)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var slot = slots[channel.Index];
        var (decoder, width) = (new SampleDecoder(slot.Type, channel.Gain, channel.Offset), slot.Type.Bytes());
        if (slot.Samples == 1)
        {
            decoder.Decode(records[(int)slot.Offset..], (int)recordBytes, destination);
            return;
        }

        for (var at = (int)slot.Offset; !destination.IsEmpty; at += (int)recordBytes, skipped = 0)
        {
            var count = Math.Min(slot.Samples - skipped, destination.Length);
            decoder.Decode(records[(at + (skipped * width))..], width, destination[..count]);
            destination = destination[count..];
        }
    }

    /// <summary>For records too long to hold, up to a whole recording in one.</summary>
    private void ReadSlices<T>(Channel channel, long start, Span<T> destination, byte[] buffer)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var slot = slots[channel.Index];
        var (decoder, width) = (new SampleDecoder(slot.Type, channel.Gain, channel.Offset), slot.Type.Bytes());
        while (!destination.IsEmpty)
        {
            var (record, skipped) = Math.DivRem(start, slot.Samples);
            var count = (int)Math.Min(Math.Min(slot.Samples - skipped, BufferBytes / width), destination.Length);
            var position = firstRecord + (record * recordBytes) + slot.Offset + (skipped * width);
            file.Read(position, buffer.AsSpan(0, count * width), "its samples");
            decoder.Decode(buffer, width, destination[..count]);
            destination = destination[count..];
            start += count;
        }
    }
}

using System.Runtime.InteropServices;
using BciPipeline.Formats.Samples;

namespace BciPipeline.Formats.Gdf;

/// <summary>Reads GDF 1.x and 2.x. An event's label is its code in decimal.</summary>
internal static class GdfReader
{
    /// <summary>
    /// From this version on, the event table gives its count in three bytes and then its rate; before, the reverse.
    /// </summary>
    public const double SecondEventTable = 1.94;

    // A row with this code holds a sample of a channel that has no rate.
    private const int SparseSample = 0x7FFF;

    public static Recording Open(string path) => BinaryFile.HandTo(path, Read);

    private static Recording Read(BinaryFile file)
    {
        var header = new GdfHeader(file);
        var (slots, recordBytes) = (new RecordSlot[header.SignalCount], 0L);
        for (var signal = 0; signal < slots.Length; signal++)
        {
            slots[signal] = header.Slot(signal, recordBytes);
            recordBytes += (long)slots[signal].Samples * slots[signal].Type.Bytes();
        }

        var warnings = new List<string>();
        var records = RecordSource.CountRecords(header.DeclaredRecords, file.Length - header.Bytes, recordBytes, warnings);
        var channels = Enumerable.Range(0, slots.Length).Select(signal => header.Channel(signal, records)).ToList();
        var fastest = channels.Select(channel => channel.Rate).DefaultIfEmpty().Max();
        if (records != header.DeclaredRecords)
        {
            warnings.Add("Its events are lost, because GDF keeps them after the last record.");
        }

        var table = records == header.DeclaredRecords ? header.Bytes + (records * recordBytes) : file.Length;
        return new(file.Path, $"GDF {header.Version:0.00}", channels, new RecordSource(file, header.Bytes, recordBytes, slots))
        {
            Events = table < file.Length ? ReadEvents(file, table, header.Version, fastest) : [],
            Start = header.Start,
            IsSimulated = header.IsSimulated,
            Warnings = warnings,
        };
    }

    /// <summary>The table holds all positions, all codes, and in mode 3 all channels and all durations.</summary>
    private static List<Event> ReadEvents(BinaryFile file, long position, double version, double signalRate)
    {
        const string place = "its event table";
        var head = file.Read(position, 8, place);
        var (mode, threeBytes) = (head[0], BitConverter.ToUInt32(head) >> 8);
        var declared = version < SecondEventTable ? BitConverter.ToUInt32(head, 4) : threeBytes;
        double rate = version < SecondEventTable ? threeBytes : BitConverter.ToSingle(head, 4);
        rate = rate is > 0 and < 1e12 ? rate : signalRate;
        if (declared == 0)
        {
            return [];
        }

        if (mode is not (1 or 3 or 5 or 7) || rate == 0)
        {
            throw FileFormatException.Damaged(file.Path, "what follows its samples is no event table");
        }

        Limits.Check(file.Path, declared, Limits.Events, "events");
        var (count, hasDurations) = ((int)declared, (mode & 2) != 0);
        var table = file.Read(position + head.Length, count * (hasDurations ? 12 : 6), place);
        var samples = MemoryMarshal.Cast<byte, uint>(table.AsSpan(0, 4 * count));
        var codes = MemoryMarshal.Cast<byte, ushort>(table.AsSpan(4 * count, 2 * count));
        var durations = hasDurations ? MemoryMarshal.Cast<byte, uint>(table.AsSpan(8 * count)) : [];
        var events = new List<Event>(count);
        for (var i = 0; i < count; i++)
        {
            if (codes[i] != SparseSample)
            {
                events.Add(new((samples[i] - 1.0) / rate, hasDurations ? durations[i] / rate : 0, codes[i].ToString()));
            }
        }

        return events;
    }
}

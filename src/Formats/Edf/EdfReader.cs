using BciPipeline.Formats.Samples;

namespace BciPipeline.Formats.Edf;

/// <summary>Reads EDF, EDF+C, EDF+D and their 24-bit twins, BDF and BDF+.</summary>
internal static class EdfReader
{
    public static Recording Open(string path) => BinaryFile.HandTo(path, Read);

    private static Recording Read(BinaryFile file)
    {
        var header = new EdfHeader(file);
        var (slots, recordBytes) = (new RecordSlot[header.SignalCount], 0L);
        for (var signal = 0; signal < slots.Length; signal++)
        {
            slots[signal] = new(recordBytes, header.SamplesPerRecord(signal), header.SampleType);
            recordBytes += (long)slots[signal].Samples * header.SampleType.Bytes();
        }

        var warnings = new List<string>();
        var records = RecordSource.CountRecords(header.DeclaredRecords, file.Length - header.Bytes, recordBytes, warnings);
        if (records == header.DeclaredRecords && file.Length - header.Bytes - (records * recordBytes) is > 0 and var extra)
        {
            warnings.Add($"Ignored {extra} {(extra == 1 ? "byte" : "bytes")} after the last declared record.");
        }

        var (channels, channelSlots, annotationSlots) = (new List<Channel>(), new List<RecordSlot>(), new List<RecordSlot>());
        for (var signal = 0; signal < slots.Length; signal++)
        {
            if (!header.IsAnnotations(signal))
            {
                channels.Add(header.Channel(signal, channels.Count, records));
                channelSlots.Add(slots[signal]);
            }
            else if (slots[signal].Samples > 0)
            {
                annotationSlots.Add(slots[signal]);
            }
        }

        // Only EDF+D may have gaps: the stamps of a continuous file often drift by their rounding.
        var mayHaveGaps = header.Format.EndsWith('D') && channels.Exists(channel => channel.Samples > 0);
        var tolerance = mayHaveGaps ? 0.5 / channels.Max(channel => channel.Rate) : double.PositiveInfinity;
        var annotations = ReadAnnotations(file, header, annotationSlots, records, recordBytes, tolerance);
        var start = header.Start;
        if (start is null)
        {
            warnings.Add("The start date or time is impossible, so the start is unknown.");
        }

        if (annotations.Unreadable > 0)
        {
            warnings.Add($"Skipped {annotations.Unreadable} annotations whose time cannot be read.");
        }

        var recording = new Recording(file.Path, header.Format, channels, new RecordSource(file, header.Bytes, recordBytes, channelSlots))
        {
            Events = annotations.Events,
            Start = start,
            MayMissSamples = false,
            StartOffset = annotations.StartOffset,
            IsSimulated = header.IsSimulated,
            Warnings = warnings,
        };
        return mayHaveGaps && annotationSlots.Count > 0 ? recording with { Segments = annotations.Segments } : recording;
    }

    private static EdfAnnotations ReadAnnotations(
        BinaryFile file, EdfHeader header, List<RecordSlot> slots, long records, long recordBytes, double tolerance)
    {
        var annotations = new EdfAnnotations(file.Path, header.RecordSeconds);
        if (slots.Count == 0 || records == 0)
        {
            return annotations;
        }

        var width = header.SampleType.Bytes();
        var longest = (long)slots.Max(slot => slot.Samples) * width;
        Limits.Check(file.Path, longest, Limits.TextBytes, "bytes of annotations in a record");
        var buffer = new byte[longest];
        for (long record = 0; record < records; record++)
        {
            for (var i = 0; i < slots.Count; i++)
            {
                var signal = buffer.AsSpan(0, slots[i].Samples * width);
                file.Read(header.Bytes + (record * recordBytes) + slots[i].Offset, signal, "its annotations");
                annotations.Read(signal, keepsTime: i == 0, tolerance);
            }
        }

        return annotations;
    }
}

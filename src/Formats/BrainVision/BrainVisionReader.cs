using BciPipeline.Formats.Samples;

namespace BciPipeline.Formats.BrainVision;

/// <summary>
/// Reads BrainVision's Core Data Format: a <c>.vhdr</c> header that names a file of samples and one of markers.
/// </summary>
internal static class BrainVisionReader
{
    public static Recording Open(string path)
    {
        var header = new BrainVisionText(path);
        var (rows, type) = (header.Rows("Channel Infos"), TypeOf(header));
        Limits.Check(path, rows.Count, Limits.Channels, "channels");
        if (rows.Count == 0 || rows.Count != header.Number(header["NumberOfChannels"], "the number of channels"))
        {
            throw FileFormatException.Cut(path, "its list of channels");
        }

        var rate = Channel.RateOf(path, 1, header.Number(header["SamplingInterval"], "the sampling interval") / 1e6);
        var warnings = new List<string>();
        var (data, markers) = Locate(header, warnings);
        var events = markers is null ? [] : Events(new(markers), rate);
        return BinaryFile.HandTo(data, file =>
        {
            if (FileKinds.Impostor(file.Read(0, (int)Math.Min(file.Length, 512), "its samples")) is { } impostor)
            {
                throw new FileFormatException(data, impostor);
            }

            var (samples, rest) = Math.DivRem(file.Length, rows.Count * type.Bytes());
            var isMultiplexed = header["DataOrientation"]?.ToUpperInvariant() != "VECTORIZED";
            Limits.Check(data, samples, int.MaxValue, "samples a channel");
            if (rest > 0)
            {
                warnings.Add(isMultiplexed
                    ? "Its samples end in a partial one, which was dropped."
                    : throw FileFormatException.Cut(data, "its samples"));
            }

            var perRecord = isMultiplexed ? 1 : (int)samples;
            var slots = rows.Select((_, index) => new RecordSlot((long)index * perRecord * type.Bytes(), perRecord, type));
            var channels = rows.Select((row, index) => new Channel(
                index, row[0], row is [_, _, _, [_, ..] unit, ..] ? unit : "uV", rate, samples)
            {
                Gain = row is [_, _, [_, ..] resolution, ..]
                    ? header.Number(resolution, $"the resolution of channel {index + 1}")
                    : 1,
            });
            return new Recording(
                path, "BrainVision", [.. channels], new RecordSource(file, 0, (long)rows.Count * perRecord * type.Bytes(), [.. slots]))
            {
                Events = events,
                Segments = Segment.SplitAtBoundaries(events, rate, samples),
                MayMissSamples = type == SampleType.Float32,
                Warnings = warnings,
            };
        });
    }

    public static IEnumerable<string> Companions(string path) => Locate(new(path), []) switch
    {
        (var data, null) => [data],
        var (data, markers) => [data, markers],
    };

    private static SampleType TypeOf(BrainVisionText header) =>
        (header["DataFormat"]?.ToUpperInvariant(), header["UseBigEndianOrder"]?.ToUpperInvariant(),
            header["BinaryFormat"]?.ToUpperInvariant()) switch
        {
            ("BINARY", not "YES", "INT_16") => SampleType.Int16,
            ("BINARY", not "YES", "UINT_16") => SampleType.UInt16,
            ("BINARY", not "YES", "INT_32") => SampleType.Int32,
            ("BINARY", not "YES", "IEEE_FLOAT_32") => SampleType.Float32,
            (null, _, _) or ("BINARY", _, null) => throw FileFormatException.Cut(header.Path, "its header"),
            _ => throw new FileFormatException(
                header.Path, "its samples are not little-endian integers or floats. Export them in binary form."),
        };

    private static (string Data, string? Markers) Locate(BrainVisionText header, List<string> warnings) => (
        RecordingFile.Companion(
            header.Path, header["DataFile"] ?? throw FileFormatException.Cut(header.Path, "its header"), ".eeg", warnings),
        header["MarkerFile"] is { } markers ? RecordingFile.Companion(header.Path, markers, ".vmrk", warnings) : null);

    /// <summary>
    /// A marker is type, description, position from 1 and length. A later "New Segment" is a break in the signal.
    /// </summary>
    private static List<Event> Events(BrainVisionText markers, double rate) => markers.Rows("Marker Infos").ConvertAll(row => new Event(
        (markers.Number(row.ElementAtOrDefault(2), "a marker's position") - 1) / rate,
        row is [_, _, _, [_, ..] points, ..] ? markers.Number(points, "a marker's length") / rate : 0,
        row[0] == "New Segment" ? Event.Boundary : row[1] == "" ? row[0] : row[1]));
}

using System.Globalization;
using System.Runtime.InteropServices;
using BciPipeline.Formats.Samples;

namespace BciPipeline.Formats.Gdf;

/// <summary>The header of a GDF file (Schlögl 2006). The patient's fields are never decoded.</summary>
internal sealed class GdfHeader
{
    public const int BlockBytes = 256;

    /// <summary>The drafts of GDF 2, from this version on, already have its header.</summary>
    public const double SecondLayout = 1.90;

    private const double FloatDuration = 2.21;

    private readonly string _path;
    private readonly byte[] _general;
    private readonly byte[] _signals;

    public GdfHeader(BinaryFile file)
    {
        _path = file.Path;
        _general = file.Read(0, BlockBytes, "its header");
        Version = double.TryParse(_general.AsSpan(4, 4), NumberStyles.Float, null, out var version) && version is >= 0 and < 4
            ? version
            : throw FileFormatException.Damaged(_path, "its GDF version is unknown");
        var signals = Version < SecondLayout ? General<uint>(252) : General<ushort>(252);
        Limits.Check(_path, signals, Limits.Channels, "channels");
        SignalCount = (int)signals;
        _signals = file.Read(BlockBytes, SignalCount * BlockBytes, "its header");
        var declared = Version < SecondLayout ? General<long>(184) : General<ushort>(184) * BlockBytes;
        Bytes = declared < BlockBytes + _signals.Length
            ? throw FileFormatException.Damaged(_path, "its header is too short for its channels")
            : declared > file.Length ? throw FileFormatException.Cut(_path, "its header")
            : declared;
    }

    public double Version { get; }

    public int SignalCount { get; }

    public long Bytes { get; }

    public long DeclaredRecords => General<long>(236);

    public bool IsSimulated => HeaderText.Field(_general.AsSpan(88, 64)).Contains(Recording.SimulationMark);

    public DateTime? Start
    {
        get
        {
            if (Version < SecondLayout)
            {
                var text = HeaderText.Field(_general.AsSpan(168, 14));
                return DateTime.TryParseExact(text, "yyyyMMddHHmmss", null, DateTimeStyles.None, out var start) ? start : null;
            }

            // MATLAB's day number, on which 1 January of the year 1 is day 367, with 32 bits of fraction.
            var days = (General<ulong>(168) / 4294967296.0) - 367;
            return days is > 0 and < 3_000_000 ? DateTime.MinValue.AddSeconds(Math.Round(days * 86400)) : null;
        }
    }

    private double RecordSeconds =>
        Version < FloatDuration ? (double)General<uint>(244) / General<uint>(248) : General<double>(244);

    public RecordSlot Slot(int signal, long offset)
    {
        var samples = Signal<uint>(signal, 216);
        Limits.Check(_path, samples, int.MaxValue, "samples in a record");
        return new(offset, (int)samples, Signal<uint>(signal, 220) switch
        {
            0 or 1 => SampleType.Int8,
            2 => SampleType.UInt8,
            3 => SampleType.Int16,
            4 => SampleType.UInt16,
            5 => SampleType.Int32,
            6 => SampleType.UInt32,
            7 => SampleType.Int64,
            8 => SampleType.UInt64,
            16 => SampleType.Float32,
            17 => SampleType.Float64,
            255 + 24 => SampleType.Int24,
            511 + 24 => SampleType.UInt24,
            var other => throw new FileFormatException(
                _path, $"channel {signal + 1} has sample type {other}, which is no integer of 8 to 64 bits, float32 or float64. "
                    + "Export the file again with one of those."),
        });
    }

    public Channel Channel(int signal, long records)
    {
        var samples = Signal<uint>(signal, 216);
        var isFirstLayout = Version < SecondLayout;
        double Stored(int offset) => isFirstLayout ? Signal<long>(signal, offset) : Signal<double>(signal, offset);
        var unit = isFirstLayout ? Text(signal, 96, 8) : GdfUnits.Name(Signal<ushort>(signal, 102)) ?? Text(signal, 96, 6);
        return new Channel(signal, Text(signal, 0, 16), unit, Formats.Channel.RateOf(_path, samples, RecordSeconds), samples * records)
            .Calibrated(Signal<double>(signal, 104), Signal<double>(signal, 112), Stored(120), Stored(128)) with
        {
            Position = isFirstLayout ? null : Position(signal),
        };
    }

    private (double, double, double)? Position(int signal) =>
        MemoryMarshal.Cast<byte, float>(_signals.AsSpan((224 * SignalCount) + (12 * signal), 12)) is [var x, var y, var z]
            && float.IsFinite(x + y + z) && (x, y, z) != (0, 0, 0) ? (x, y, z) : null;

    private T General<T>(int offset)
        where T : unmanaged => MemoryMarshal.Read<T>(_general.AsSpan(offset));

    // Each field is stored for all signals before the next field begins.
    private T Signal<T>(int signal, int offset)
        where T : unmanaged => MemoryMarshal.Cast<byte, T>(_signals.AsSpan(offset * SignalCount))[signal];

    private string Text(int signal, int offset, int width) =>
        HeaderText.Field(_signals.AsSpan((offset * SignalCount) + (signal * width), width));
}

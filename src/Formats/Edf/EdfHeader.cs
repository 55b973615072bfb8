using System.Globalization;
using BciPipeline.Formats.Samples;

namespace BciPipeline.Formats.Edf;

/// <summary>
/// The header of an EDF or BDF file (Kemp et al. 1992; Kemp and Olivan 2003). The patient field is never decoded.
/// </summary>
internal sealed class EdfHeader
{
    private const int BlockBytes = 256;
    private readonly string _path;
    private readonly byte[] _general;
    private readonly byte[] _signals;

    public EdfHeader(BinaryFile file)
    {
        _path = file.Path;
        _general = file.Read(0, BlockBytes, "its header");
        SignalCount = Count(General(252, 4), "the number of signals");
        Limits.Check(_path, SignalCount, Limits.Channels, "channels");
        _signals = file.Read(BlockBytes, SignalCount * BlockBytes, "its header");
        RecordSeconds = Number(General(244, 8), "the duration of a record");
    }

    public int SignalCount { get; }

    public int Bytes => (SignalCount + 1) * BlockBytes;

    public SampleType SampleType => _general[0] == 0xFF ? SampleType.Int24 : SampleType.Int16;

    public string Format =>
        (SampleType == SampleType.Int24 ? "BDF" : "EDF")
            + (General(192, 5) is [_, 'D', 'F', '+', 'C' or 'D'] plus ? plus[3..] : "");

    public bool IsSimulated => General(88, 80).Contains(Recording.SimulationMark);

    /// <summary>−1 where the recorder never filled it in.</summary>
    public long DeclaredRecords => long.TryParse(General(236, 8), out var count) ? count : -1;

    public double RecordSeconds { get; }

    public DateTime? Start
    {
        get
        {
            var text = $"{General(168, 8)}.{General(176, 8)}".Replace(':', '.').Replace(' ', '0');
            if (!DateTime.TryParseExact(text, "dd.MM.yy.HH.mm.ss", null, DateTimeStyles.None, out var start))
            {
                return null;
            }

            // Two-digit years run from 1985 to 2084.
            return start.Year < 1985 ? start.AddYears(100) : start;
        }
    }

    public string Label(int signal) => Signal(signal, 0, 16);

    public bool IsAnnotations(int signal) => Label(signal).ToUpperInvariant() is "EDF ANNOTATIONS" or "BDF ANNOTATIONS";

    public int SamplesPerRecord(int signal) => Count(Signal(signal, 216, 8), "the samples per record", signal);

    public Channel Channel(int signal, int index, long records)
    {
        double Bound(int offset, string name) => Number(Signal(signal, offset, 8), name, signal);
        var samples = SamplesPerRecord(signal);
        var rate = Formats.Channel.RateOf(_path, samples, RecordSeconds);
        return new Channel(index, Label(signal), Signal(signal, 96, 8), rate, samples * records).Calibrated(
            Bound(104, "the physical minimum"), Bound(112, "the physical maximum"),
            Bound(120, "the digital minimum"), Bound(128, "the digital maximum"));
    }

    private string General(int offset, int width) => HeaderText.Field(_general.AsSpan(offset, width));

    // Each field is stored for all signals before the next field begins.
    private string Signal(int signal, int offset, int width) =>
        HeaderText.Field(_signals.AsSpan((offset * SignalCount) + (signal * width), width));

    private double Number(string text, string what, int? signal = null) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, null, out var value) && double.IsFinite(value)
            ? value
            : throw Wrong(what, signal, "not a number");

    private int Count(string text, string what, int? signal = null) =>
        Number(text, what, signal) is >= 0 and <= int.MaxValue and var value && double.IsInteger(value)
            ? (int)value
            : throw Wrong(what, signal, text);

    private FileFormatException Wrong(string what, int? signal, string finding) =>
        FileFormatException.Damaged(
            _path, $"{what}{(signal is null ? "" : $" of signal {signal + 1}")} in its header is {finding}");
}

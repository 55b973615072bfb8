using System.Globalization;
using BciPipeline.Formats.Samples;

namespace BciPipeline.Formats.Edf;

/// <summary>
/// Collects the time-stamped annotation lists of EDF+, record by record. A list is
/// <c>+onset[0x15 duration] 0x14 text 0x14 … 0x00</c>; a record's first list has an empty text and gives the record's time.
/// </summary>
internal sealed class EdfAnnotations(string path, double recordSeconds)
{
    public const byte DurationMark = 0x15;
    public const byte TextMark = 0x14;

    private readonly List<Event> _events = [];
    private readonly List<(double Start, long Records)> _stretches = [];

    /// <summary>Lists whose time could not be parsed.</summary>
    public int Unreadable { get; private set; }

    /// <summary>The time of the first record, from the header's start time.</summary>
    public double StartOffset => _stretches.Count > 0 ? _stretches[0].Start : 0;

    public List<Event> Events => _events.ConvertAll(item => item with { Onset = FromFirstSample(item.Onset) });

    public List<Segment> Segments =>
        _stretches.ConvertAll(stretch => new Segment(FromFirstSample(stretch.Start), stretch.Records * recordSeconds));

    /// <summary>Reads one annotation signal of one record. Only a record's first such signal keeps time.</summary>
    public void Read(ReadOnlySpan<byte> signal, bool keepsTime, double tolerance)
    {
        double? recordStart = null;
        var isFirst = true;
        while (!(signal = signal.TrimStart((byte)0)).IsEmpty)
        {
            var list = signal.IndexOf((byte)0) is >= 0 and var end ? signal[..end] : signal;
            signal = signal[list.Length..];
            var onset = ReadList(list);
            recordStart = isFirst && list.IndexOf([TextMark, TextMark]) == list.IndexOf(TextMark) ? onset : recordStart;
            isFirst = false;
        }

        if (keepsTime)
        {
            AddRecord(recordStart, tolerance);
        }
    }

    private double? ReadList(ReadOnlySpan<byte> list)
    {
        var stamp = list[..Math.Max(0, list.IndexOf(TextMark))];
        var split = stamp.IndexOf(DurationMark);
        if (Seconds(split < 0 ? stamp : stamp[..split]) is not { } onset)
        {
            Unreadable += list.Trim((byte)' ').IsEmpty ? 0 : 1;
            return null;
        }

        var duration = split < 0 ? 0 : Seconds(stamp[(split + 1)..]) ?? 0;
        for (var texts = list[stamp.Length..]; !(texts = texts.TrimStart(TextMark)).IsEmpty;)
        {
            var text = texts.IndexOf(TextMark) is >= 0 and var end ? texts[..end] : texts;
            Limits.Check(path, _events.Count + 1, Limits.Events, "events");
            _events.Add(new(onset, duration, HeaderText.Decode(text)));
            texts = texts[text.Length..];
        }

        return onset;
    }

    private void AddRecord(double? start, double tolerance)
    {
        if (_stretches is [.., var last] && !(Math.Abs((start - last.Start - (last.Records * recordSeconds)) ?? 0) > tolerance))
        {
            _stretches[^1] = (last.Start, last.Records + 1);
        }
        else
        {
            _stretches.Add((start ?? 0, 1));
        }
    }

    // Rounded to a nanosecond, so that 0.749 − 0.7 is 0.049.
    private double FromFirstSample(double time) => StartOffset == 0 ? time : Math.Round(time - StartOffset, 9);

    private static double? Seconds(ReadOnlySpan<byte> text) =>
        double.TryParse(text, NumberStyles.Float, null, out var value) && Math.Abs(value) < 1e12 ? value : null;
}

using System.Runtime.InteropServices;
using System.Text;
using BciPipeline.Formats.Samples;

namespace BciPipeline.Formats.Edf;

/// <summary>Writes EDF+C in records of one second. The same signals always give the same bytes.</summary>
public static class EdfWriter
{
    /// <exception cref="ArgumentException">The rate or the number of seconds is not whole.</exception>
    public static void Write(Stream stream, Signals signals)
    {
        var rate = (int)signals.Rate;
        if (rate != signals.Rate || signals.Samples % rate != 0)
        {
            throw new ArgumentException("EDF records need a whole rate and whole seconds.", nameof(signals));
        }

        var annotations = Annotations(signals.Events, signals.Samples / rate);
        var annotationSamples = (annotations.Max(record => record.Length) + 1) / 2;
        var quantisers = Array.ConvertAll(signals.Microvolts, Quantiser.For);
        stream.Write(Header(signals, quantisers, annotations.Length, annotationSamples));

        var record = new short[(quantisers.Length * rate) + annotationSamples];
        for (var second = 0; second < annotations.Length; second++)
        {
            for (var channel = 0; channel < quantisers.Length; channel++)
            {
                quantisers[channel].Store(signals.Microvolts[channel].AsSpan(second * rate, rate), record.AsSpan(channel * rate));
            }

            var text = MemoryMarshal.AsBytes(record.AsSpan(quantisers.Length * rate));
            text.Clear();
            annotations[second].CopyTo(text);
            stream.Write(MemoryMarshal.AsBytes(record.AsSpan()));
        }
    }

    private static byte[][] Annotations(IReadOnlyList<Event> events, int records)
    {
        const char text = (char)EdfAnnotations.TextMark, duration = (char)EdfAnnotations.DurationMark;
        var lists = Enumerable.Range(0, records).Select(second => $"+{second}{text}{text}\0").ToArray();
        foreach (var item in events)
        {
            var stamp = $"{item.Onset:+0.#######;-0.#######}" + (item.Duration > 0 ? $"{duration}{item.Duration:0.#######}" : "");
            lists[Math.Clamp((int)item.Onset, 0, records - 1)] += $"{stamp}{text}{item.Label}{text}\0";
        }

        return Array.ConvertAll(lists, Encoding.UTF8.GetBytes);
    }

    private static byte[] Header(Signals signals, Quantiser[] quantisers, int records, int annotationSamples)
    {
        var header = new StringBuilder();
        void Field(int width, object value) => header.Append($"{value}".PadRight(width), 0, width);
        void PerSignal(int width, Func<int, object> ofChannel, object ofAnnotations)
        {
            for (var channel = 0; channel < quantisers.Length; channel++)
            {
                Field(width, ofChannel(channel));
            }

            Field(width, ofAnnotations);
        }

        Field(8, 0);
        Field(80, "X X X X");
        Field(80, $"Startdate 01-JAN-2000 X X {(signals.IsSimulated ? Recording.SimulationMark : "X")}");
        Field(16, "01.01.0000.00.00");
        Field(8, 256 * (quantisers.Length + 2));
        Field(44, "EDF+C");
        Field(8, records);
        Field(8, 1);
        Field(4, quantisers.Length + 1);
        PerSignal(16, channel => signals.Labels[channel], "EDF Annotations");
        PerSignal(80, _ => "", "");
        PerSignal(8, _ => "uV", "");
        PerSignal(8, channel => -quantisers[channel].Range, -1);
        PerSignal(8, channel => quantisers[channel].Range, 1);
        PerSignal(8, _ => -Quantiser.Steps, short.MinValue);
        PerSignal(8, _ => Quantiser.Steps, short.MaxValue);
        PerSignal(80, _ => "", "");
        PerSignal(8, _ => signals.Rate, annotationSamples);
        PerSignal(32, _ => "", "");
        return Encoding.Latin1.GetBytes(header.ToString());
    }
}

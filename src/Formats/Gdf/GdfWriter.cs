using System.Runtime.InteropServices;
using System.Text;
using BciPipeline.Formats.Samples;

namespace BciPipeline.Formats.Gdf;

/// <summary>Writes GDF 2.20 as the Graz recorders do: 16-bit, one sample to a record, and events in mode 3.</summary>
public static class GdfWriter
{
    /// <param name="signals">With a whole rate, and with event labels that are codes from 0 to 65535.</param>
    public static void Write(Stream stream, Signals signals)
    {
        var quantisers = Array.ConvertAll(signals.Microvolts, Quantiser.For);
        using var writer = new BinaryWriter(stream, Encoding.Latin1, leaveOpen: true);
        WriteHeader(writer, signals, quantisers);
        WriteSamples(writer, signals, quantisers);

        var events = signals.Events.ToList();
        writer.Write(3 | (events.Count << 8));
        writer.Write((float)signals.Rate);
        events.ForEach(item => writer.Write((uint)Math.Round(item.Onset * signals.Rate) + 1));
        events.ForEach(item => writer.Write(ushort.Parse(item.Label)));
        events.ForEach(_ => writer.Write((ushort)0));
        events.ForEach(item => writer.Write((uint)Math.Round(item.Duration * signals.Rate)));
    }

    private static void WriteHeader(BinaryWriter writer, Signals signals, Quantiser[] quantisers)
    {
        const long firstOfJanuary2000 = 730486L << 32;
        const int int16 = 3;
        void Text(int width, string text) => writer.Write(text.PadRight(width, '\0').AsSpan(0, width));
        void PerSignal(Action<int> write) => Enumerable.Range(0, quantisers.Length).ToList().ForEach(write);

        Text(8, "GDF 2.20");
        Text(80, "X X");
        Text(80, signals.IsSimulated ? Recording.SimulationMark : "");
        writer.Write(firstOfJanuary2000);
        Text(8, "");
        writer.Write((ushort)(quantisers.Length + 1));
        Text(50, "");
        writer.Write((long)signals.Samples);
        writer.Write(1);
        writer.Write((uint)signals.Rate);
        writer.Write(quantisers.Length);
        PerSignal(channel => Text(16, signals.Labels[channel]));
        PerSignal(_ => Text(80, ""));
        PerSignal(_ => Text(6, "uV"));
        PerSignal(_ => writer.Write(GdfUnits.Microvolt));
        PerSignal(channel => writer.Write(-quantisers[channel].Range));
        PerSignal(channel => writer.Write(quantisers[channel].Range));
        PerSignal(_ => writer.Write((double)-Quantiser.Steps));
        PerSignal(_ => writer.Write((double)Quantiser.Steps));
        PerSignal(_ => Text(80, ""));
        PerSignal(_ => writer.Write(1));
        PerSignal(_ => writer.Write(int16));
        PerSignal(_ => Text(32, ""));
    }

    private static void WriteSamples(BinaryWriter writer, Signals signals, Quantiser[] quantisers)
    {
        const int blockSamples = 4096;
        var (stored, records) = (new short[blockSamples], new short[blockSamples * quantisers.Length]);
        for (var start = 0; start < signals.Samples; start += blockSamples)
        {
            var count = Math.Min(blockSamples, signals.Samples - start);
            for (var channel = 0; channel < quantisers.Length; channel++)
            {
                quantisers[channel].Store(signals.Microvolts[channel].AsSpan(start, count), stored);
                for (var i = 0; i < count; i++)
                {
                    records[(i * quantisers.Length) + channel] = stored[i];
                }
            }

            writer.Write(MemoryMarshal.AsBytes(records.AsSpan(0, count * quantisers.Length)));
        }
    }
}

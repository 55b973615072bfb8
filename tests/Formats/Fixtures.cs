using System.Text;
using BciPipeline.Formats.Arrays;

namespace BciPipeline.Formats.Tests;

internal static class Fixtures
{
    /// <summary>Three channels of 4 s at 50 Hz, each a sine of another size, with three events.</summary>
    public static Signals Sines { get; } = new(
        ["C3", "Cz", "C4"],
        50,
        [.. new[] { 10, 100, 1000 }.Select(size => Enumerable.Range(0, 200).Select(i => size * MathF.Sin((i + size) * 0.3f)).ToArray())],
        [new(0.5, 1, "769"), new(2, 0, "770"), new(3.26, 0.5, "769")]);

    /// <summary><see cref="Sines"/> with all channels of a sample side by side.</summary>
    public static float[] Interleaved { get; } =
        [.. Enumerable.Range(0, 200).SelectMany(i => Sines.Microvolts.Select(channel => channel[i]))];

    /// <summary>
    /// <see cref="Sines"/> as EEGLAB's struct, with its samples inside unless <paramref name="companion"/> names a file.
    /// </summary>
    public static StructArray Eeglab(string? companion = null, IReadOnlyList<Event>? events = null) => new(
        ("srate", NumberArray.Of(50)),
        ("nbchan", NumberArray.Of(3)),
        ("pnts", NumberArray.Of(200)),
        ("trials", NumberArray.Of(1)),
        ("data", companion is null ? NumberArray.Of(Interleaved, 3, 200) : new TextArray(companion)),
        ("chanlocs", new StructArray([1, 3], ["labels"], CellArray.Of(Sines.Labels).Items)),
        ("event", new StructArray(
            [1, (events ??= Sines.Events).Count],
            ["type", "latency"],
            [.. events.SelectMany(item => new ArrayValue[] { new TextArray(item.Label), NumberArray.Of((item.Onset * 50) + 1) })])));

    public static byte[] Bytes(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return stream.ToArray();
    }

    public static string Save(this TemporaryFolder folder, byte[] bytes, string name = "recording")
    {
        File.WriteAllBytes(folder[name], bytes);
        return folder[name];
    }

    public static byte[] With(this byte[] bytes, int position, string latin1)
    {
        var copy = bytes.ToArray();
        Encoding.Latin1.GetBytes(latin1).CopyTo(copy, position);
        return copy;
    }

    public static byte[] Replacing(this byte[] bytes, string old, string latin1) =>
        bytes.With(bytes.AsSpan().IndexOf(Encoding.Latin1.GetBytes(old)), latin1);

    /// <summary>Equal to <see cref="Sines"/> within a step of 16 bits.</summary>
    public static void AssertSines(IReadOnlyList<double[]> channels)
    {
        Assert.Equal(Sines.Microvolts.Length, channels.Count);
        foreach (var (expected, actual) in Sines.Microvolts.Zip(channels))
        {
            Assert.Equal(expected.Select(value => (double)value), actual, (x, y) => Math.Abs(x - y) <= expected.Max() / 32767);
        }
    }

    public static double[][] ReadAll(this Recording recording) =>
        [.. recording.Channels.Select(channel => recording.Read(channel))];
}

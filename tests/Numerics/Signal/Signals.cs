using BciPipeline.Numerics.Signal;

namespace BciPipeline.Numerics.Tests.Signal;

internal static class Signals
{
    public static SignalBlock Noise(int channels, int samples, double offset = 0)
    {
        var random = new RandomStream(samples, "noise");
        var values = Enumerable.Range(0, channels * samples).Select(_ => (float)(offset + random.NextNormal()));
        return new SignalBlock(values.ToArray(), channels, samples);
    }

    public static SignalBlock Tone(double frequency, double rate, int samples) =>
        new([Enumerable.Range(0, samples).Select(n => (float)Math.Sin(Math.Tau * frequency * n / rate)).ToArray()]);

    public static float[][] Rows(this SignalBlock signal) =>
        [.. Enumerable.Range(0, signal.Channels).Select(channel => signal[channel].ToArray())];

    public static SignalBlock Causal(this IFilter filter, SignalBlock signal)
    {
        var result = signal.Copy();
        filter.Start(signal.Channels).Process(result);
        return result;
    }

    public static SignalBlock ZeroPhase(this IFilter filter, SignalBlock signal)
    {
        var result = signal.Copy();
        filter.ApplyZeroPhase(result);
        return result;
    }

    public static double LargestDifference(double[][] expected, SignalBlock actual)
    {
        Assert.Equal(expected.Select(row => row.Length), actual.Rows().Select(row => row.Length));
        return expected.Zip(actual.Rows()).SelectMany(rows => rows.First.Zip(rows.Second, (a, b) => Math.Abs(a - b))).Max();
    }
}

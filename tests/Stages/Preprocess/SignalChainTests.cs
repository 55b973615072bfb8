using BciPipeline.Engine.Manifests;
using BciPipeline.Numerics;
using BciPipeline.Numerics.Signal;
using BciPipeline.Stages.Preprocess;
using static BciPipeline.Stages.Preprocess.PreprocessSettings;

namespace BciPipeline.Stages.Tests.Preprocess;

public sealed class SignalChainTests
{
    private static readonly Settings Everything = Settings.Defaults
        .With(Channels, ["C3", "Cz", "C4"]).With(PreprocessSettings.Reference, Stages.Preprocess.Reference.Average)
        .With(Notch, [50, 100]).With(Rate, 160).With(BandLow, 8).With(BandHigh, 30);

    [Theory]
    [InlineData(250, FilterKind.Fir, 1)]
    [InlineData(250, FilterKind.Butterworth, 37)]
    [InlineData(512, FilterKind.AutoFir, 3000)]
    public void Stream_GivesTheBitsOfTheWholePass_InAnyChunksAndAroundMissingSamples(double rate, FilterKind kind, int size)
    {
        var (chain, signal) = (new SignalChain(Everything.With(Filter, kind), rate), Noise());
        signal[1][700..811].Fill(float.NaN);
        signal[2][1203] = float.PositiveInfinity;
        var (stream, outputs) = (chain.Start(), new List<float>());
        stream.Process(Noise().Slice(0, 77));
        stream.Reset();
        for (var start = 0; start < signal.Samples; start += size)
        {
            outputs.AddRange(stream.Process(signal.Slice(start, Math.Min(size, signal.Samples - start)))[0]);
        }

        Assert.Equal(chain.Apply(signal)[0].ToArray(), outputs);
    }

    [Theory]
    [InlineData(FilterPhase.Causal)]
    [InlineData(FilterPhase.ZeroPhase)]
    public void MissingSamples_StayWhereTheyAre_AndNothingCrossesThem(FilterPhase phase)
    {
        var chain = new SignalChain(Everything.With(Filter, FilterKind.Butterworth).With(Phase, phase), inputRate: 320);
        var (signal, other) = (Noise(), Noise());
        signal[1][700..800].Fill(float.NaN);
        other[1][700..800].Fill(float.NaN);
        other[0][..700].Fill(1e4f);
        var output = chain.Apply(signal)[0].ToArray();
        Assert.Equal(Enumerable.Range(350, 50), Enumerable.Range(0, 1000).Where(n => float.IsNaN(output[n])));
        Assert.Equal(output[400..], chain.Apply(other)[0][400..].ToArray());
    }

    [Fact]
    public void ZeroPhase_KeepsAToneInTheBandOnTime_AndRemovesMainsAndOffset()
    {
        var settings = Everything.With(PreprocessSettings.Reference, Stages.Preprocess.Reference.None)
            .With(Filter, FilterKind.AutoFir).With(Phase, FilterPhase.ZeroPhase).With(Channels, ["C3"]);
        var signal = Enumerable.Range(0, 5000)
            .Select(n => (float)(500 + Tone(12, n / 250.0) + (20 * Tone(50, n / 250.0)))).ToArray();
        signal[333] = float.NaN;
        var output = new SignalChain(settings, inputRate: 250).Apply(new SignalBlock([signal]))[0].ToArray();
        Assert.All(Enumerable.Range(800, 1600), n => Assert.Equal(Tone(12, n / 160.0), output[n], 0.02));
    }

    [Fact]
    public void Stream_AllocatesNothing_OnceItRuns()
    {
        var (stream, signal) = (new SignalChain(Everything, inputRate: 320).Start(), Noise());
        stream.Process(signal.Slice(0, 20));
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var start = 20; start < signal.Samples; start += 20)
        {
            stream.Process(signal.Slice(start, 20));
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static double Tone(double frequency, double time) => Math.Sin(Math.Tau * frequency * time);

    private static SignalBlock Noise()
    {
        var random = new RandomStream(0, "noise");
        return new(Enumerable.Range(0, 3 * 2000).Select(_ => (float)random.NextNormal()).ToArray(), 3, 2000);
    }
}

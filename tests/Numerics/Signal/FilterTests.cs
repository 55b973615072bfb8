using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Numerics.Signal;

namespace BciPipeline.Numerics.Tests.Signal;

public sealed class FilterTests
{
    public static TheoryData<int> ChunkSizes => [1, 7, 64, 257, 4500];

    [Fact]
    public void Fir_EqualsThePlainSum_AtEveryLength()
    {
        var filter = new FirFilter([0.5, -1, 0.25, 2, 0.125]);
        for (var length = 1; length <= 150; length++)
        {
            var x = Signals.Noise(1, length).Rows()[0];
            var expected = x.Select((_, n) => filter.Taps.Take(n + 1).Select((tap, k) => tap * x[n - k]).Sum()).ToArray();
            Assert.InRange(Signals.LargestDifference([expected], filter.Causal(new SignalBlock([x]))), 0, 2e-6);
        }
    }

    [Theory]
    [MemberData(nameof(ChunkSizes))]
    public void Filters_GiveTheSameBits_InChunksAndAfterAReset(int size)
    {
        var signal = Signals.Noise(channels: 5, samples: 5000);
        IFilter[] filters = [FirDesign.Hamming(51, new(8, 30), 160), IirDesign.Butterworth(5, new(8, 30), 160)];
        foreach (var filter in filters)
        {
            var (stream, chunked) = (filter.Start(5), signal.Copy());
            stream.Process(Signals.Noise(5, 99));
            stream.Reset();
            stream.Process(chunked.Slice(0, 0));
            for (var start = 0; start < signal.Samples; start += size)
            {
                stream.Process(chunked.Slice(start, Math.Min(size, signal.Samples - start)));
            }

            Assert.Equal(filter.Causal(signal).Rows(), chunked.Rows());
        }
    }

    [Theory]
    [MemberData(nameof(ChunkSizes))]
    public void Resampling_GivesTheSameBits_InChunks(int size)
    {
        var signal = Signals.Noise(channels: 2, samples: 5000);
        foreach (var resampler in new Resampler[] { new(160, 256), new(1000, 256), new(100, 10) })
        {
            var (stream, outputs) = (resampler.Start(2), new List<float>());
            for (var start = 0; start < signal.Samples; start += size)
            {
                outputs.AddRange(stream.Process(signal.Slice(start, Math.Min(size, signal.Samples - start)))[1]);
            }

            Assert.Equal(resampler.Start(2).Process(signal).Rows()[1], outputs);
        }
    }

    [Fact]
    public void Mixing_EqualsThePlainSum_AtEveryLength()
    {
        var mixer = new ChannelMixer(new Matrix(1, 3, [0.3, 0, -1.7]));
        foreach (var length in Enumerable.Range(0, 40).Append(2500))
        {
            var signal = Signals.Noise(3, length);
            signal[1].Fill(float.NaN);
            var expected = Enumerable.Range(0, length).Select(n => (0.3f * signal[0][n]) + (-1.7f * signal[2][n]));
            Assert.Equal(expected, mixer.Apply(signal).Rows()[0]);
        }
    }

    [Theory]
    [InlineData(5, 35, 512, 845, 4, 39.375)]
    [InlineData(8, 30, 1000, 1651, 7, 33.75)]
    public void AutomaticFir_HasTheLengthAndCutoffsOfMne(double low, double high, double rate, int taps, double from, double to)
    {
        var filter = FirDesign.Automatic(new(low, high), rate);
        Assert.Equal(taps, filter.Taps.Count);
        Assert.All([from, to], cutoff => Assert.Equal(0.5, filter.Response(cutoff, rate).Magnitude, 0.01));
    }

    [Fact]
    public void Butterworth_HalvesThePowerAtItsEdges_AtEveryOrder()
    {
        for (var order = 1; order <= 12; order++)
        {
            var filter = IirDesign.Butterworth(order, new(0.5, 40), 1000);
            Assert.All([0.5, 40], edge => Assert.Equal(Math.Sqrt(0.5), filter.Response(edge, 1000).Magnitude, 1e-8));
        }
    }

    [Fact]
    public void Resampling_KeepsSlowTonesAndOffsets_AndRemovesWhatWouldAlias()
    {
        var resampler = new Resampler(250, 160);
        var slow = resampler.ApplyZeroPhase(Signals.Tone(12, 250, 1000)).Slice(20, 600).Rows()[0];
        Assert.Equal(Signals.Tone(12, 160, 640).Slice(20, 600).Rows()[0], slow, (a, b) => Math.Abs(a - b) < 3e-3);
        var fast = resampler.ApplyZeroPhase(Signals.Tone(110, 250, 1000)).Slice(20, 600).Rows()[0];
        Assert.All(fast, y => Assert.Equal(0, y, 3e-3));
        var offset = new SignalBlock([Enumerable.Repeat(10_000f, 200).ToArray()]);
        Assert.All(resampler.Start(1).Process(offset).Rows()[0], y => Assert.Equal(10_000, y, 0.01));
    }

    [Theory]
    [InlineData(160, 256, 8, 5)]
    [InlineData(1000, 256, 32, 125)]
    [InlineData(1000 / 3.0, 100, 3, 10)]
    [InlineData(500.0001, 500, 1, 1)]
    [InlineData(100, 10, 1, 10)]
    public void Ratio_IsTheSimplestFraction(double from, double to, int up, int down) =>
        Assert.Equal((up, down), Resampler.Ratio(from, to));

    [Fact]
    public void ZeroPhase_StaysFinite_OnSignalsShorterThanTheFilter()
    {
        foreach (var signal in Enumerable.Range(0, 4).Select(length => Signals.Noise(1, length)))
        {
            SignalBlock[] outputs =
            [
                FirDesign.Automatic(new(8, 30), 160).ZeroPhase(signal),
                IirDesign.Butterworth(4, new(8, 30), 160).ZeroPhase(signal),
                new Resampler(128, 160).ApplyZeroPhase(signal),
            ];
            Assert.All(outputs.SelectMany(output => output.Rows()[0]), y => Assert.True(float.IsFinite(y)));
        }
    }

    [Theory]
    [InlineData(8, 80)]
    [InlineData(30, 8)]
    [InlineData(0, 30)]
    [InlineData(double.NaN, 30)]
    public void Design_RefusesAnImpossibleBand(double low, double high) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => IirDesign.Butterworth(4, new(low, high), 160));
}

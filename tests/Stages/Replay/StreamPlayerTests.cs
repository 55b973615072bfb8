using BciPipeline.Decoding;
using BciPipeline.Decoding.Streaming;
using BciPipeline.Engine.Manifests;
using BciPipeline.Networks;
using BciPipeline.Numerics;
using BciPipeline.Numerics.Signal;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Align;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Replay;
using static BciPipeline.Stages.Preprocess.PreprocessSettings;

namespace BciPipeline.Stages.Tests.Replay;

public sealed class StreamPlayerTests
{
    private const int Recorded = 160, TrialSamples = 512;

    private static readonly Windowing Windows = new(Channels: 4, Length: 256, Hop: 16);

    private static readonly Settings Live = Settings.Defaults
        .With(Channels, ["C3", "Cz", "C4", "Pz"]).With(Rate, 256).With(BandLow, 8).With(BandHigh, 30)
        .With(Filter, FilterKind.Butterworth)
        .With(AlignSettings.Method, Catalogue.Alignments.Named("RA")).With(AdaptSettings.Access, Access.Stream)
        .With(AdaptationSettings.Method, Adaptation.AdaBN).With(AdaptationSettings.Momentum, 0.05)
        .With(ReplaySettings.Mode, ReplayMode.Continuous);

    private static readonly DecoderModel Model =
        new([Network.Create(new("BaseNet", 4, TrialSamples, 256, 2, new Rap(1, 16)), new RandomStream(0, "weights"))], null,
            null);

    [Theory]
    [InlineData(FilterPhase.Causal)]
    [InlineData(FilterPhase.ZeroPhase)]
    public void TrialWindows_AreThoseOfTheOfflineTrials_EvenWhereTrialsOverlap(FilterPhase phase)
    {
        var (settings, recorder) = (Live.With(Phase, phase).With(ReplaySettings.Mode, ReplayMode.Trials), new Recorder());
        (int Index, int Start)[] trials = [(7, 301), (8, 621)];
        var decisions = Play(settings, [new(0, Recorded, Noise(6), trials)], () => recorder.Cleared());
        var offline = new SignalChain(settings, Recorded).Apply(Noise(6));
        Assert.Equal([(7, 17), (8, 17)], decisions.CountBy(decision => decision.Trial).Select(count => (count.Key, count.Value)));
        Assert.All(decisions.Zip(recorder.Windows), each =>
        {
            var start = trials[each.First.Trial - 7].Start + (16 * each.First.Window);
            Assert.Equal(Enumerable.Range(0, 4).SelectMany(channel => offline.Slice(start, 256)[channel].ToArray()), each.Second);
            Assert.Equal((start + 256) / 256.0, each.First.Seconds);
        });
    }

    [Fact]
    public void ChunkSize_ChangesNoDecision_NotEvenAroundFaults()
    {
        var signal = Noise(9);
        signal[1][400..423].Fill(float.NaN);
        signal[2][900..1000].Clear();
        var expected = Outputs(Play(Live, signal));
        Assert.All(
            [1, 7, 100_000], chunk => Assert.Equal(expected, Outputs(Play(Live.With(ReplaySettings.Chunk, chunk), signal))));
    }

    [Theory]
    [InlineData("AdaBN")]
    [InlineData("EM")]
    [InlineData("T-TIME")]
    public void ChangingTheFuture_ChangesNoEarlierDecision(string adaptation)
    {
        var settings = Live.With(AdaptationSettings.Method, Adaptation.All.Single(each => each.Name == adaptation))
            .With(ReplaySettings.Chunk, 1000);
        var changed = Noise(5);
        changed[0][4 * Recorded] += 50;
        var (before, after) = (Play(settings, Noise(5)), Play(settings, changed));
        var past = before.Count(decision => decision.Seconds <= 4);
        Assert.Equal(Outputs(before[..past]), Outputs(after[..past]));
        Assert.NotEqual(Outputs(before[past..]), Outputs(after[past..]));
    }

    [Theory]
    [InlineData(float.NaN, SignalFaults.Missing)]
    [InlineData(float.PositiveInfinity, SignalFaults.Missing)]
    [InlineData(0, SignalFaults.DeadChannel)]
    public void BadSamples_AreFlagged_AndDecodingRecovers(float value, SignalFaults fault)
    {
        // The offset makes a channel's fall to zero a step of a thousand times the signal.
        var settings = Live.With(AlignSettings.Method, Catalogue.Alignments.Named("EA"));
        var spoilt = Noise(24, offset: 10_000);
        spoilt[2][((10 * Recorded) - 3)..(12 * Recorded)].Fill(value);
        var (clean, decisions) = (Play(settings, Noise(24, offset: 10_000)), Play(settings, spoilt));
        Assert.All(decisions, decision => Assert.True(float.IsFinite(decision.LogOdds[0])));
        Assert.All(
            decisions.Where(each => each.Seconds is > 10.1 and < 12.9), decision => Assert.True(decision.Faults.HasFlag(fault)));
        Assert.All(decisions.Where(each => each.Seconds is > 2 and < 9.9 or > 14), decision => Assert.Equal(
            SignalFaults.None, decision.Faults));

        var (expected, recovered) = (Late(clean), Late(decisions));
        Assert.InRange(Numerics.Statistics.Descriptive.StandardDeviation([.. expected.Zip(recovered, (a, b) => a - b)]),
            0, 0.2 * Numerics.Statistics.Descriptive.StandardDeviation(expected));

        static double[] Late(List<Decision> all) =>
            [.. all.Where(each => each.Seconds > 19).Select(each => (double)each.LogOdds[0])];
    }

    [Fact]
    public void AGap_IsSpannedByNoWindow_AndThoseAfterItAreFlagged()
    {
        var decisions =
            Play(Live, [new(0, Recorded, Noise(3), []), new(60, Recorded, Noise(3), [])], () => Model.Start(Live, Windows, 0));
        var resumed = decisions.FindAll(decision => decision.Seconds > 3);
        Assert.Equal((61, SignalFaults.Settling), (resumed[0].Seconds, resumed[0].Faults));
        Assert.Equal((63, SignalFaults.None), (resumed[^1].Seconds, resumed[^1].Faults));
    }

    [Fact]
    public void PacedByTheClock_ChunksComeAsRecorded_AndABacklogCountsAsLatency()
    {
        var (clock, settings) = (new FakeClock(), Live.With(ReplaySettings.Pace, Pace.Clock));
        var stalling = () => new Recorder { Decoded = count => clock.Advance(count == 5 ? 150 : 0) };
        var player = new StreamPlayer(settings, Windows, TrialSamples, classes: 2, clock);
        var decisions = player.Play([new(0, Recorded, Noise(2), [])], stalling, CancellationToken.None);
        var (started, latencies) = (clock.GetTimestamp(), decisions.Select(each => each.Milliseconds).ToArray());
        Assert.Equal([0, 150, 87.5, 25, 0], latencies[3..8], (a, b) => Math.Abs(a - b) <= 1);
        Assert.Equal(2, latencies.Count(latency => latency > player.DeadlineMilliseconds));
        Assert.Equal(2, clock.GetElapsedTime(started).TotalSeconds, tolerance: 1e-3);
    }

    private static List<Decision> Play(Settings settings, SignalBlock signal) =>
        Play(settings, [new(0, Recorded, signal, [])], () => Model.Start(settings, Windows, seed: 0));

    private static List<Decision> Play(Settings settings, StreamStretch[] stretches, Func<IStreamDecoder> start) =>
        [.. new StreamPlayer(settings, Windows, TrialSamples, classes: 2, TimeProvider.System).Play(
            stretches, start, CancellationToken.None)];

    private static List<(double, SignalFaults, float)> Outputs(List<Decision> decisions) =>
        decisions.ConvertAll(decision => (decision.Seconds, decision.Faults, decision.LogOdds[0]));

    private static SignalBlock Noise(int seconds, float offset = 0)
    {
        var random = new RandomStream(3, "signal");
        return new(Enumerable.Range(0, 4 * seconds * Recorded).Select(_ => offset + (10 * (float)random.NextNormal())).ToArray(),
            4, seconds * Recorded);
    }

    private sealed class Recorder : IStreamDecoder
    {
        public List<float[]> Windows { get; } = [];

        public Action<int>? Decoded { get; init; }

        public Recorder Cleared()
        {
            Windows.Clear();
            return this;
        }

        public void Decode(StreamAccess window, Span<float> logOdds)
        {
            Windows.Add(window.Samples.ToArray());
            Decoded?.Invoke(Windows.Count);
        }
    }

    /// <summary>Waiting on it takes no time, and moves it on.</summary>
    private sealed class FakeClock : TimeProvider
    {
        private long _microseconds;

        public override long TimestampFrequency => 1_000_000;

        public void Advance(double milliseconds) => _microseconds += (long)(1000 * milliseconds);

        public override long GetTimestamp() => _microseconds;

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            Advance(dueTime.TotalMilliseconds);
            return System.CreateTimer(callback, state, TimeSpan.Zero, period);
        }
    }
}

using BciPipeline.Decoding;
using BciPipeline.Decoding.Streaming;
using BciPipeline.Engine.Manifests;
using BciPipeline.Networks;
using BciPipeline.Numerics;
using BciPipeline.Numerics.Signal;
using BciPipeline.Numerics.Statistics;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Align;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Replay;

namespace BciPipeline.Benchmarks;

/// <summary>
/// From a chunk's arrival to the decision, on five minutes of noise in the shape of Dreyer2023: monitor, resampling, band filter,
/// online RA, BaseNet and online AdaBN.
/// </summary>
internal sealed class StreamLatencyBenchmark : IBenchmark
{
    private const int Channels = 27, RecordedRate = 512, Seconds = 300, TrialSamples = 1216;

    public IEnumerable<Row> Run(Bench bench)
    {
        var settings = Settings.Defaults
            .With(PreprocessSettings.Channels, [.. Enumerable.Range(0, Channels).Select(channel => $"E{channel}")])
            .With(PreprocessSettings.Rate, 256).With(PreprocessSettings.BandLow, 5).With(PreprocessSettings.BandHigh, 35)
            .With(PreprocessSettings.Filter, FilterKind.Butterworth)
            .With(AlignSettings.Method, Catalogue.Alignments.Named("RA"))
            .With(AdaptSettings.Access, Access.Stream).With(AdaptationSettings.Method, Adaptation.AdaBN)
            .With(ReplaySettings.Mode, ReplayMode.Continuous);
        var (random, windowing) = (new RandomStream(0, "latency"), new Windowing(Channels, Length: 256, Hop: 16));
        var network = Network.Create(new("BaseNet", Channels, TrialSamples, 256, 2, new Rap(1, 16)), random);
        float[] noise =
            [.. Enumerable.Range(0, Channels * Seconds * RecordedRate).Select(_ => (float)(10 * random.NextNormal()))];
        var stretch = new StreamStretch(0, RecordedRate, new SignalBlock(noise, Channels, Seconds * RecordedRate), []);

        var (model, player) = (new DecoderModel([network], null, null), new StreamPlayer(
            settings, windowing, TrialSamples, 2, TimeProvider.System));
        var decisions = player.Play([stretch], () => model.Start(settings, windowing, seed: 0), CancellationToken.None);
        double[] seconds = [.. decisions.Select(decision => decision.Milliseconds / 1000)];
        const string Measure = "one window with online RA and AdaBN, 27 channels";
        yield return new($"{Measure}: median, maximum", $"{Row.Time(Descriptive.Median(seconds))}, {Row.Time(seconds.Max())}");
        yield return Row.Relative(
            $"{Measure}: 99th percentile against the deadline",
            Descriptive.Quantile(seconds, 0.99), player.DeadlineMilliseconds / 1000, atMost: 0.02);
    }
}

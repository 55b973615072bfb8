namespace BciPipeline.Stages.Tests.Replay;

/// <summary>The simulated cohort's second session, which is the stream, has drifted from its first.</summary>
public sealed class RealtimeStudyTests : IDisposable
{
    /// <summary>
    /// A quarter of the samples and of the windows, and small fast steps, so that a network learns in a second.
    /// </summary>
    private static readonly string[] Quick =
    [
        "ingest.simulate.subjects=4", "ingest.simulate.runs=1", "ingest.simulate.trials=24", "preprocess.rate=64",
        "preprocess.band.high=26", "feature.update-rate=4", "train.epochs=12", "train.batch=16", "train.learning-rate=0.01",
        "feature.unit=uV",
    ];

    private readonly SimulatedStudy _study = new();

    [Fact]
    public void OnlineAlignment_BeatsTheSourceModel_UnderDrift()
    {
        var study = _study.Plan("realtime", "BaseNet,BaseNet+EA,BaseNet+RA+AdaBN,RiemannMDM,RiemannMDM+GR", Quick);
        var wacc = _study.Means(study, "wacc");
        Assert.True(wacc["BaseNet+EA stream"] > wacc["BaseNet none"] + 0.05);
        Assert.True(wacc["BaseNet+RA+AdaBN stream"] > wacc["BaseNet none"] + 0.05);
        Assert.True(wacc["RiemannMDM+GR stream"] > wacc["RiemannMDM unlabelled"] + 0.05);

        var results = _study.Run(study);
        var drawn = study.Findings[0].Sections!(results).SelectMany(section => section.Drawings).Select(drawing => drawing.Name);
        Assert.Equal(["accuracy-by-window", "accuracy-over-stream", "entropy", "electrodes"], drawn);

        var tuned = study.Findings[0].Outcomes.First(outcome => outcome.Predictions!.Methods[0].Method.AccessName == "labelled");
        Assert.Equal(
            [("train_loss", 12), ("adapt_loss", 12)], tuned.Curves!(results).Select(each => (each.Name, each.Values.Count)));
        Assert.Equal([-1, 13, 64], Assert.Single(tuned.Models!(results)).Inputs[0].Shape);
        Assert.Equal(
            ["adapt_seconds", "latency_max_ms", "latency_p50_ms", "latency_p99_ms", "missed_deadlines", "train_seconds"],
            tuned.Timings!(results).Select(timing => timing.Metric).Order());
    }

    [Fact]
    public void AlignedNetworks_LearnAClearEffect_Offline()
    {
        string[] overrides = [.. Quick, "ingest.simulate.sessions=1", "ingest.simulate.trials=48", "ingest.simulate.effect=0.8"];
        var means = _study.Means(_study.Plan("deep-offline", "EA-EEGNet,EA-ShallowCNN,MCC", overrides), "accuracy");
        Assert.Equal(3, means.Count);
        Assert.All(means, mean => Assert.InRange(mean.Value, 0.7, 1));
    }

    [Theory]
    [InlineData("realtime", "tacc", 22)]
    [InlineData("deep-offline", "accuracy", 5)]
    public void EveryMethod_IsAtChance_WithNoEffect(string pipeline, string metric, int methods)
    {
        string[] overrides = [.. Quick, "ingest.simulate.effect=0", "train.epochs=3", "evaluate.electrodes=false"];
        var means = _study.Means(_study.Plan(pipeline, "", overrides), metric);

        // Guessing 96 trials has a standard error of 0.051.
        Assert.Equal(methods, means.Count);
        Assert.All(means, mean => Assert.InRange(mean.Value, 0.5 - 0.16, 0.5 + 0.16));
    }

    [Fact]
    public void ZeroPhaseResults_AreMarked_AndAContinuousReplayScoresOnlyWindowsWithinTrials()
    {
        var study =
            _study.Plan("realtime", "RiemannMDM+GR", [.. Quick, "preprocess.filter.phase=zero-phase", "replay.mode=continuous"]);
        Assert.Contains(study.Plan.Graph.Notices, notice => notice.Text.StartsWith("non-causal", StringComparison.Ordinal));
        Assert.Equal(1, _study.Means(study, "non_causal")["RiemannMDM+GR stream"]);

        // A run lasts 194 s, and each of its 24 trials holds 12 windows.
        var (results, replay) = (_study.Run(study), study.Findings[0].Outcomes[0].Predictions!.Methods[0].Predictions);
        Assert.Equal((193 * 4) + 1, results.ArtifactOf(replay).ReadArray<double>("window-seconds").Values.Length);
        Assert.Equal(Enumerable.Range(24, 24).SelectMany(trial => Enumerable.Repeat(trial, 12)),
            results.Read(replay).Sets[0].Trials.ToArray());
    }

    public void Dispose() => _study.Dispose();
}

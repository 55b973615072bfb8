using BciPipeline.Decoding.Classifiers;
using BciPipeline.Decoding.Coadaptive;
using BciPipeline.Numerics.LinearAlgebra;
using static BciPipeline.Decoding.Tests.Coadaptive.Sessions;

namespace BciPipeline.Decoding.Tests.Coadaptive;

public sealed class FeedbackDecoderTests
{
    private static readonly Timeline Paper = Timeline(runs: 5, trials: 80), Short = Timeline(runs: 2, trials: 20);

    public static TheoryData<string> Schedules => [.. Schedule.All.Select(entry => entry.Name)];

    public static TheoryData<string> Decoders => [.. Schedule.Decoders.Select(entry => entry.Name)];

    [Theory]
    [InlineData("Coadaptive", 10, 240)]
    [InlineData("Fixed", 10, 10)]
    [InlineData("AlwaysAdaptive", 10, 400)]
    [InlineData("Conventional", 240, 240)]
    public void Schedule_LearnsAfterEveryTenthTrial_UntilItIsFrozen(string name, int first, int last)
    {
        var session = Play(Paper, Features(Paper, gap: 1), Decoder(Named(name)));
        Assert.Equal(Enumerable.Range(first / 10, 1 + ((last - first) / 10)).Select(k => 10 * k), session.Fits);
        Assert.Equal(first * TicksPerTrial, Array.FindIndex(session.LogOdds, odds => !float.IsNaN(odds)));
    }

    [Fact]
    public void Fit_GetsSeventeenWindowsOfEachOfTheLastEightyTrials()
    {
        var (features, spy) = (new Matrix(Paper.Ticks, 3), new Spy());
        for (var tick = 0; tick < Paper.Ticks; tick++)
        {
            features[tick, 0] = tick;
        }

        Play(Paper, features, Decoder(new(), classifier: spy));
        Assert.Equal(
            Enumerable.Range(1, 24).Select(fit => 17 * Math.Min(80, 10 * fit)), spy.Sets.Select(set => set.Labels.Length));

        // Windows end 3 to 5 s into a rest of 7 s, and 2 to 4 s into imagery.
        var expected = Enumerable.Range(160, 80)
            .SelectMany(trial => Enumerable.Range((56 * trial) + (trial % 2 == 0 ? 23 : 15), 17)).ToList();
        var last = spy.Sets[^1].Features;
        Assert.Equal(
            expected, Enumerable.Range(0, last.Rows).Select(row => expected[0] + (int)Math.Round(last[row, 0] - last[0, 0])));
    }

    [Theory]
    [MemberData(nameof(Schedules))]
    public void Predictions_DependOnNoLabelOfAnUnfinishedTrial_AndOnNoLaterSignal(string name)
    {
        // The twentieth trial is followed by a fit in every schedule but Fixed, whose fit follows the tenth.
        var trial = name == "Fixed" ? 9 : 19;
        var (schedule, end) = (Named(name) with { AdaptiveRuns = 1 }, (trial + 1) * TicksPerTrial);
        float[] Run(Matrix features, int[]? labels = null) => Play(Short, features, Decoder(schedule, Others()), labels).LogOdds;
        var original = Run(Features(Short, gap: 1));
        var relabelled = Run(Features(Short, gap: 1), [.. Labels(Short).Select((label, i) => i >= trial ? 1 - label : label)]);
        Assert.Equal(original[..end], relabelled[..end]);
        Assert.NotEqual(original[end], relabelled[end]);

        var changed = Features(Short, gap: 1);
        changed.Values.AsSpan(3 * 1500).Fill(7);
        Assert.Equal(original[..1500], Run(changed)[..1500]);
    }

    [Theory]
    [MemberData(nameof(Decoders))]
    public void AnyDecoder_FindsAPlainEffect(string name)
    {
        var classifier = (IInductiveClassifier)Schedule.Decoders.Named(name).Method;
        var session = Play(Short, Features(Short, gap: 3, offset: 5), Decoder(new(), Others(), classifier));
        Assert.InRange(
            Performance.Of(Short, Labels(Short), session.LogOdds, Enumerable.Range(10, 30)).SampleAccuracy, 0.85, 0.95);
    }

    [Fact]
    public void WarmStart_DecidesDuringCalibration_WhateverTheUsersGain()
    {
        var session = Play(Short, Features(Short, gap: 3, offset: 40), Decoder(Named("WarmStart"), Others()));
        Assert.DoesNotContain(float.NaN, session.LogOdds);
        Assert.InRange(Performance.Of(Short, Labels(Short), session.LogOdds, Enumerable.Range(0, 10)).SampleAccuracy, 0.8, 0.95);
    }

    [Fact]
    public void Relearning_FollowsADriftThatDefeatsTheFirstDecoder()
    {
        var features = Features(Paper, gap: 2);
        for (var tick = 0; tick < Paper.Ticks; tick++)
        {
            features[tick, 0] += 4.0 * tick / Paper.Ticks;
        }

        double LastRun(string name) =>
            Performance.Of(Paper, Labels(Paper), Play(Paper, features, Decoder(Named(name))).LogOdds, Paper.TrialsIn(4, 5))
                .SampleAccuracy;
        Assert.InRange(LastRun("AlwaysAdaptive"), 0.78, 0.85);
        Assert.InRange(LastRun("Coadaptive"), 0.55, 0.7);
        Assert.InRange(LastRun("Fixed"), 0.5, 0.52);
    }

    [Fact]
    public void RejectionThatEmptiesAClass_KeepsThePreviousDecoder()
    {
        // Of the second twenty trials only the last is imagery, and it lies far out.
        var (features, decoder) = (Features(Short, gap: 1), Decoder(new() { Calibration = 20, Every = 20, Memory = 20 }));
        features.Values.AsSpan(3 * 39 * TicksPerTrial).Fill(100);
        var session = Play(Short, features, decoder, [.. Labels(Short).Select((label, i) => i is < 20 or 39 ? label : 0)]);
        Assert.Equal([20], session.Fits);
        Assert.Equal((1, true), (decoder.FailedFits, decoder.IsReady));
    }

    [Fact]
    public void MissingVectors_GetNoDecision_AndSpoilNoFit()
    {
        var features = Features(Short, gap: 3);
        features.Values.AsSpan(3 * 600, 3 * 200).Fill(double.NaN);
        var logOdds = Play(Short, features, Decoder(new())).LogOdds;
        Assert.Equal(
            Enumerable.Range(600, 200), Enumerable.Range(560, Short.Ticks - 560).Where(tick => !float.IsFinite(logOdds[tick])));
    }

    [Theory]
    [InlineData(Tasks.Imagery, 7, 1, 4)]
    [InlineData(Tasks.Rest, 7.5, 2.5, 5.5)]
    [InlineData(Tasks.Rest, 4.2, 1, 4)]
    [InlineData(Tasks.Imagery, 3, 1, 3)]
    [InlineData(Tasks.Rest, 1.5, 0.375, 1.5)]
    public void Intervals_FollowFromTheTrialLength(int label, double duration, double start, double end) =>
        Assert.Equal((start, end), new TrainingIntervals().In(label, duration, Step));

    private static LabelledFeatures Others() =>
        Examples.OfSession(Short, Features(Short, gap: 2, offset: -3, name: "others"), Labels(Short), new());

    private sealed class Spy : IInductiveClassifier
    {
        public List<LabelledFeatures> Sets { get; } = [];

        public IDecisionRule Fit(LabelledAccess access)
        {
            Sets.Add(access.Calibration);
            return PapersLda.Fit(access);
        }
    }
}

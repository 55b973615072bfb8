using BciPipeline.Decoding.Classifiers;
using BciPipeline.Decoding.Coadaptive;
using BciPipeline.Numerics;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Tests.Coadaptive;

/// <summary>Sessions of seven-second trials, rest and imagery in turn, with made-up feature vectors.</summary>
internal static class Sessions
{
    public const double Step = 0.125;
    public const int Rate = 128, TicksPerTrial = 56, TrialSamples = 7 * Rate;

    public static IInductiveClassifier PapersLda { get; } = (IInductiveClassifier)Schedule.Decoders.Named("LwLDA").Method;

    public static Timeline Timeline(int runs, int trials) => new(
        Rate, Step,
        [.. Enumerable.Repeat(Enumerable.Range(0, trials).Select(i => (i * TrialSamples, (i + 1) * TrialSamples)), runs)]);

    public static int[] Labels(Timeline timeline) => [.. timeline.Trials.Select((_, i) => i % 2)];

    /// <summary>Standard normal about <paramref name="offset"/>, with the first feature lower by the gap in imagery.</summary>
    public static Matrix Features(Timeline timeline, double gap, int columns = 3, double offset = 0, string name = "features")
    {
        var random = new RandomStream(0, name);
        var features = new Matrix(timeline.Ticks, columns,
            [.. Enumerable.Range(0, timeline.Ticks * columns).Select(_ => offset + random.NextNormal())]);
        for (var tick = 0; tick < timeline.Ticks; tick++)
        {
            features[tick, 0] -= tick / TicksPerTrial % 2 * gap;
        }

        return features;
    }

    public static Schedule Named(string name) => Schedule.All.Named(name).Method;

    public static FeedbackDecoder Decoder(
        Schedule schedule, LabelledFeatures? source = null, IInductiveClassifier? classifier = null) =>
        new(schedule, classifier ?? PapersLda, source ?? Examples.Labelled(new(0, 3), []), Step);

    public static Session Play(Timeline timeline, Matrix features, FeedbackDecoder decoder, int[]? labels = null) =>
        Session.Play(
            timeline, labels ?? Labels(timeline), new RecordedPlayer(features), decoder, new(), new RandomStream(0, "sham"));
}

using BciPipeline.Common;
using BciPipeline.Decoding;
using BciPipeline.Decoding.Alignment;
using BciPipeline.Networks;
using BciPipeline.Networks.Adaptation;
using BciPipeline.Networks.Training;
using BciPipeline.Numerics;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Align;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Replay;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Models;

/// <summary>Adapts an exported network or RiemannMDM to a new user's calibration trials, as the adapt stage would.</summary>
public static class NewCalibration
{
    /// <exception cref="InputException">The trials are needed and absent, or not needed and given.</exception>
    public static DecoderModel Apply(ExportedModel model, NewTrials? calibration, CancellationToken cancellation)
    {
        var (source, settings) = (SignalModel.Read(model), model.Settings);
        var access = settings.Get(AdaptSettings.Access);
        if ((access is Access.None or Access.Stream) != (calibration is null))
        {
            throw new InputException($"{model.Method} was exported with access '{SignalMethods.Spelt(access)}', so it "
                + (calibration is null
                    ? "needs earlier trials of the user. Give their recording with --calibration."
                    : "takes no calibration. Leave out --calibration."));
        }

        if (calibration is null)
        {
            return source;
        }

        var (trials, windowing) = (calibration.Trials, WindowSettings.Windows(settings, calibration.Trials.Samples));
        var means = WindowAlignment.MeanOf(settings) is { } mean
            ? windowing.TrialMeans(trials.Values, trials.Samples, mean, cancellation)
            : null;
        var whitener = means is null ? null : settings.Get(AlignSettings.Method).Method.Fit(means, cancellation);
        var labels = access == Access.Labelled ? Labels(model, calibration) : [];
        if (source.Prototypes is { } prototypes)
        {
            var momentum = settings.Get(AdaptationSettings.Momentum);
            return new([], labels is [] ? prototypes : prototypes.MovedTowards(new(whitener!.Apply(means!), labels), momentum),
                whitener);
        }

        var (network, adaptation) = (source.Networks[0], settings.Get(AdaptationSettings.Method));
        if (adaptation == Adaptation.AdaBN)
        {
            network = AdaBN.Offline(network, Aligned(model, trials, whitener));
        }
        else if (adaptation == Adaptation.FineTuning)
        {
            var seed = (long)(new RandomStream(settings.Get(StudySettings.Seed), "fine-tuning").NextBits() >> 1);
            Trainer.Train(
                network, Aligned(model, trials, whitener).Labelled(labels), NetworkAdaptation.FineTuning(settings, seed),
                new() { Cancellation = cancellation });
        }

        return new([network], Prototypes: null, whitener);
    }

    private static TrialSet Aligned(ExportedModel model, Trials trials, Whitener? whitener)
    {
        var aligner = WindowAlignment.Aligner(model.Settings, WindowSettings.Windows(model.Settings, trials.Samples), whitener);
        var size = trials.Channels.Count * trials.Samples;
        var values = new float[trials.Count * size];
        for (var trial = 0; trial < trials.Count; trial++)
        {
            aligner.Apply(trials[trial], values.AsSpan(trial * size, size));
        }

        return new(values, trials.Channels.Count, trials.Samples);
    }

    private static int[] Labels(ExportedModel model, NewTrials calibration) =>
    [
        .. calibration.Places.Select(place => place.Recording.Run.Cues[place.Cue].Class is >= 0 and var label
            ? label
            : throw new InputException($"{place.Recording.Path}: {model.Method} learns from the calibration's classes, and the "
                + $"event '{place.Recording.CueNames[place.Cue]}' names none of {string.Join(", ", model.Classes)}. "
                + "Leave out --events, or export the method with unlabelled access.")),
    ];
}

using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Networks;
using BciPipeline.Networks.Adaptation;
using BciPipeline.Networks.Training;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Replay;
using BciPipeline.Stages.Studies;
using BciPipeline.Stages.Train;

namespace BciPipeline.Stages.Adapt;

/// <summary>What is done to a network before its test. Only MCC reads the source's trials again.</summary>
internal static class NetworkAdaptation
{
    private static readonly ArtifactKind<Network> TunedKind = TrainedNetwork.Kind(StageNames.Adapt, "fine-tuned-network", 1);
    private static readonly ArtifactKind<Network> NormalisedKind = TrainedNetwork.Kind(StageNames.Adapt, "adabn-network", 1);
    private static readonly ArtifactKind<Predictions> PredictionsKind =
        Predictions.Kind(StageNames.Adapt, "network-predictions", 1);

    /// <summary>The network with which the test begins.</summary>
    public static Unit<Network> Plan(
        SignalMethod method, string fold, IReadOnlyList<LabelledTrials> sources, TargetAccess target, int draw)
    {
        var adaptation = method.Settings.Get(AdaptationSettings.Method);
        if (adaptation == Adaptation.ClassConfusion && target is UnlabelledTarget tested)
        {
            return NetworkTraining.WithClassConfusion(method, sources, tested.Trials, draw);
        }

        var source = NetworkTraining.Source(method, fold, sources, draw);
        return target switch
        {
            LabelledTarget labelled when adaptation == Adaptation.FineTuning =>
                FineTune(method, source, labelled.Calibration, draw),
            UnlabelledTarget unlabelled when adaptation == Adaptation.AdaBN => Normalise(method, source, unlabelled.Trials),
            _ => source,
        };
    }

    /// <summary>Decodes all of a target's trials, each alone, with the network of each repeat.</summary>
    /// <param name="indices">Which of the subject's trials they are.</param>
    public static Unit<Predictions> Predict(
        SignalMethod method, IReadOnlyList<Unit<Network>> networks, Unit<Trials> target, int[] indices)
    {
        var signals = SignalFeatures.Signals(method, target);
        return method.Graph.Add(PredictionsKind, target.Name, Settings.None, [signals, .. networks], context =>
        {
            var (trials, odds) = (context.Read(signals), method.Classes - 1);
            var sets = networks.Select((network, repeat) =>
            {
                var (decoder, logOdds) = (NetworkDecoder.Fixed(context.Read(network)), new float[trials.Count * odds]);
                for (var trial = 0; trial < trials.Count; trial++)
                {
                    decoder.Decode(new(trials[trial]), logOdds.AsSpan(trial * odds, odds));
                }

                return new PredictionSet("", Labelled: 0, repeat, indices, logOdds);
            });
            new Predictions(method.Classes, [.. sets]).Write(context.Output);
        });
    }

    public static TrainingOptions FineTuning(Settings settings, long seed) => TrainingOptions.FineTuning with
    {
        Epochs = settings.Get(AdaptationSettings.Epochs),
        LearningRate = settings.Get(AdaptationSettings.LearningRate),
        Seed = seed,
    };

    private static Unit<Network> FineTune(SignalMethod method, Unit<Network> source, LabelledTrials calibration, int draw)
    {
        var signals = SignalFeatures.Signals(method, calibration.Trials);
        var own = method.Settings.Only(StudySettings.Seed, AdaptationSettings.Epochs, AdaptationSettings.LearningRate)
            .With(NetworkTraining.Draw, draw);
        return method.Graph.Add(TunedKind, signals.Name, own, [source, signals, calibration.Labels], context =>
        {
            var network = context.Read(source).Clone();
            var options = FineTuning(own, NetworkTraining.Seed(context, "fine-tuning", draw));
            var data = NetworkTraining.Set(method, context.Read(signals)).Labelled(context.Read(calibration.Labels).Values);
            TrainedNetwork.Write(
                context.Output, network, Trainer.Train(network, data, options, NetworkTraining.Resumable(context)));
        });
    }

    private static Unit<Network> Normalise(SignalMethod method, Unit<Network> source, Unit<Trials> trials)
    {
        var signals = SignalFeatures.Signals(method, trials);
        return method.Graph.Add(NormalisedKind, signals.Name, Settings.None, [source, signals], context =>
            TrainedNetwork.Write(
                context.Output, AdaBN.Offline(context.Read(source), NetworkTraining.Set(method, context.Read(signals))), []));
    }
}

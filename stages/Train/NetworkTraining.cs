using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Networks;
using BciPipeline.Networks.Training;
using BciPipeline.Stages.Align;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Train;

/// <summary>Trains networks from random weights. Methods that differ only in how they adapt get the same unit.</summary>
internal static class NetworkTraining
{
    /// <summary>
    /// A running variance starts at 1 and keeps 0.9 of it a step. After so many, that is a tenth of batch norm's ε.
    /// </summary>
    private const int StepsToForget = 132;

    private static readonly ArtifactKind<Network> SourceKind = TrainedNetwork.Kind(StageNames.Train, "network", 1);
    private static readonly ArtifactKind<Network> ConfusionKind = TrainedNetwork.Kind(StageNames.Adapt, "mcc-network", 1);

    private static readonly ConditionalWeakTable<Trials, ConcurrentDictionary<string, TrialSet>> Sets = [];

    /// <summary>Which of a fold's independent trainings a unit is, counted from 0.</summary>
    public static Setting<int> Draw { get; } = new("draw", ValueKind.Integer(), "");

    public static Unit<Network> Source(SignalMethod method, string fold, IReadOnlyList<LabelledTrials> sources, int draw) =>
        Plan(SourceKind, method, fold, sources, target: null, draw);

    /// <summary>MCC: trains on the sources and, without labels, on the target.</summary>
    public static Unit<Network> WithClassConfusion(
        SignalMethod method, IReadOnlyList<LabelledTrials> sources, Unit<Trials> target, int draw) =>
        Plan(ConfusionKind, method, target.Name, sources, SignalFeatures.Signals(method, target), draw);

    /// <summary>One set for all folds, as it keeps what the network's first layer computes of each trial.</summary>
    public static TrialSet Set(SignalMethod method, Trials trials) =>
        Sets.GetOrCreateValue(trials).GetOrAdd(method.Model, _ => new(trials.Values, trials.Channels.Count, trials.Samples));

    public static TrainingRun Resumable(UnitContext context) =>
        new() { Checkpoint = context.CheckpointPath, Cancellation = context.Cancellation };

    /// <summary>The seed of one of a unit's trainings.</summary>
    public static long Seed(UnitContext context, string purpose, int draw) =>
        (long)(context.Random($"{purpose}/{draw}").NextBits() >> 1);

    private static Unit<Network> Plan(
        ArtifactKind<Network> kind,
        SignalMethod method,
        string fold,
        IReadOnlyList<LabelledTrials> sources,
        Unit<Trials>? target,
        int draw)
    {
        var design = method.Design!;
        var own = method.Settings.Only([.. NetworkSettings.OfTraining, WindowSettings.Length, WindowSettings.UpdateRate])
            .With(NetworkSettings.Network, method.Model).With(Draw, draw);
        var pieces = sources.Select(source => source with { Trials = SignalFeatures.Signals(method, source.Trials) }).ToList();
        List<Unit> inputs =
            [.. pieces.SelectMany(piece => (Unit[])[piece.Trials, piece.Labels]), .. target is null ? [] : (Unit[])[target]];
        var memory = (long)sizeof(float) * design.Channels * design.Samples * sources.Sum(source => source.Count);
        var isInVolts = WindowAlignment.MeanOf(method.Settings) is null && method.Settings.Get(WindowSettings.Unit) == "V";
        return method.Graph.Add(kind, fold, own, inputs, Train, memory);

        void Train(UnitContext context)
        {
            var data = TrainingSet.Concat(
                pieces.Select(piece => Set(method, context.Read(piece.Trials)).Labelled(context.Read(piece.Labels).Values)));
            var network = Network.Create(design, context.Random($"weights/{draw}"));
            var options = NetworkSettings.Options(own) with { Seed = Seed(context, "training", draw) };
            var losses = target is null
                ? Trainer.Train(network, data, options, Resumable(context))
                : Trainer.TrainWithClassConfusion(network, data, Set(method, context.Read(target)), options, Resumable(context));
            TrainedNetwork.Write(context.Output, network, losses);
            if (isInVolts && losses.Count * Math.Ceiling((double)data.Count / options.BatchSize) < StepsToForget)
            {
                context.Output.Notice($"a network that learnt from {data.Count} trials in volts had fewer than {StepsToForget} "
                    + "steps, too few for batch norm to learn their scale, so it may only guess. Raise train.epochs, or set "
                    + "feature.unit to uV.");
            }
        }
    }
}

using BciPipeline.Common;
using BciPipeline.Decoding.Trajectory;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Stages.Feature;
using static BciPipeline.Stages.Studies.TrajectorySettings;

namespace BciPipeline.Stages.Train;

/// <param name="Curve">The cross-validated correlation for 1, 2, … components; empty if their number was fixed.</param>
/// <param name="Patterns">6 × features, before they are scaled by the field power.</param>
internal sealed record TrainedDecoder(TrajectoryDecoder Decoder, int Components, double[] Curve, Matrix Patterns)
{
    public static TrainedDecoder Read(Artifact artifact)
    {
        double[] Vector(string name) => artifact.ReadArray<double>(name).Values;
        var filter = !artifact.Has("transition.npy") ? null : new StateModel(
            artifact.ReadMatrix("transition"), artifact.ReadMatrix("noise-root"), Vector("mean"),
            artifact.ReadMatrix("start-root"),
            artifact.ReadMatrix("information"));
        return new(
            new(artifact.ReadMatrix("readout"), Vector("offset"), filter),
            artifact.ReadArray<int>("components").Values[0], Vector("curve"), artifact.ReadMatrix("patterns"));
    }

    public void Write(ArtifactWriter output)
    {
        output.WriteMatrix("readout", Decoder.Readout);
        output.WriteArray<double>("offset", Decoder.Offset);
        output.WriteArray<int>("components", [Components]);
        output.WriteArray<double>("curve", Curve);
        output.WriteMatrix("patterns", Patterns);
        if (Decoder.Filter is { } filter)
        {
            output.WriteMatrix("transition", filter.Transition);
            output.WriteMatrix("noise-root", filter.NoiseRoot);
            output.WriteArray<double>("mean", filter.Mean);
            output.WriteMatrix("start-root", filter.StartRoot);
            output.WriteMatrix("information", filter.Information);
        }
    }
}

/// <summary>The calibration blocks that a decoder learns from, in batches from the oldest to the newest.</summary>
internal sealed record Curriculum(IReadOnlyList<IReadOnlyList<LabelledBlock>> Batches)
{
    public IEnumerable<LabelledBlock> Blocks => Batches.SelectMany(batch => batch);

    public IEnumerable<Unit> Units => Blocks.SelectMany(block => block.Units);

    public TrainingSet Read(UnitContext context, int folds)
    {
        var first = Batches[0][0].Features;
        var set = new TrainingSet(context.Read(first.Projection).Rows, first.Lags, folds);
        foreach (var batch in Batches)
        {
            set.Add(batch.SelectMany(block => block.Read(context)), context.Settings.Get(Forgetting));
        }

        return set;
    }
}

/// <summary>Fits trajectory decoders. One that has seen nothing of the target is trained; any other is adapted.</summary>
internal static class DecoderStage
{
    private static readonly ArtifactKind<TrainedDecoder> SourceKind = new(StageNames.Train, "decoder", 1, TrainedDecoder.Read);
    private static readonly ArtifactKind<TrainedDecoder> AdaptedKind = SourceKind with { Stage = StageNames.Adapt };

    public static Unit<TrainedDecoder> Plan(WorkGraph graph, string target, Curriculum curriculum, Settings settings)
    {
        var kind = curriculum.Blocks.Any(block => block.Subject == target) ? AdaptedKind : SourceKind;
        var own = settings.Only(OfDecoder).With(Planned, [.. curriculum.Batches.Select(batch => $"{batch.Count} blocks")]);
        return graph.Add(kind, target, own, [.. curriculum.Units], context => Fit(context, curriculum).Write(context.Output));
    }

    private static TrainedDecoder Fit(UnitContext context, Curriculum curriculum)
    {
        var (settings, algorithm) = (context.Settings, context.Settings.Get(Regression).Method);
        var (isFixed, folds) = (settings.Has(Components), settings.Get(Folds));
        var set = curriculum.Read(context, isFixed ? 1 : folds);
        if (!isFixed && set.Trials < 2)
        {
            throw new SubjectException(
                context.Name, $"{context.Name}: one calibration trial cannot be cross-validated. Set {Components}.");
        }

        if (!isFixed && set.Trials < folds)
        {
            context.Output.Notice($"A decoder has fewer than {folds} calibration trials, so each is a fold of its own.");
        }

        var curve = isFixed ? [] : set.CrossValidate(algorithm, settings.Get(MostComponents), context.Cancellation);
        var scatter = set.Whole();
        var pls = algorithm.Fit(scatter, isFixed ? settings.Get(Components) : Knee.Of(curve));
        return pls.Components > 0
            ? new(settings.Get(Kalman).Method(scatter, pls), pls.Components, curve, TrajectoryDecoder.Patterns(scatter, pls))
            : throw new SubjectException(
                context.Name, $"{context.Name}: the EEG of a calibration block is flat. Check the recordings.");
    }
}

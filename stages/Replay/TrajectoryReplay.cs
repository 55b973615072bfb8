using BciPipeline.Decoding.Trajectory;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Train;

namespace BciPipeline.Stages.Replay;

/// <param name="Trials">For each trial of a block, samples × 6.</param>
/// <param name="Recoveries">How often the filter had to start afresh.</param>
internal sealed record DecodedBlock(IReadOnlyList<Matrix> Trials, int Recoveries)
{
    public static DecodedBlock Read(Artifact artifact) =>
        new(artifact.ReadMatrices("estimates"), artifact.ReadArray<int>("recoveries").Values[0]);
}

/// <summary>One block with the decoder that was in use while it was recorded.</summary>
/// <param name="Model">The decoder's name in the paper, such as Gen or IndC2.</param>
internal sealed record ReplayedBlock(
    LabelledBlock Test, string Model, Curriculum Curriculum, Unit<TrainedDecoder> Decoder, Unit<DecodedBlock> Decoded);

/// <summary>
/// Takes a subject through their blocks in time order. A calibration block is learnt from only once it has been decoded.
/// </summary>
internal static class TrajectoryReplay
{
    private static readonly ArtifactKind<DecodedBlock> Kind = new(StageNames.Replay, "trajectories", 1, DecodedBlock.Read);

    /// <param name="pool">
    /// The first calibration block of each other subject. Without any, the opening blocks have no decoder.
    /// </param>
    public static List<ReplayedBlock> Plan(
        WorkGraph graph, string subject, IReadOnlyList<LabelledBlock> blocks, IReadOnlyList<LabelledBlock> pool,
        string calibration, Settings settings)
    {
        var strategy = settings.Get(Studies.TrajectorySettings.Strategy);
        List<LabelledBlock> own = [];
        List<ReplayedBlock> replayed = [];
        foreach (var block in blocks)
        {
            if (strategy.Method.Batches(pool, own) is [_, ..] batches)
            {
                var curriculum = new Curriculum(batches);
                var decoder = DecoderStage.Plan(graph, subject, curriculum, settings);
                var decoded = Plan(graph, decoder, block.Features);
                var model = decoder.Stage == StageNames.Train ? "Gen" : $"{strategy.Name}{own.Count}";
                replayed.Add(new(block, model, curriculum, decoder, decoded));
            }

            if (block.Name == calibration)
            {
                own.Add(block);
            }
        }

        return replayed;
    }

    private static Unit<DecodedBlock> Plan(WorkGraph graph, Unit<TrainedDecoder> decoder, FeatureBlock block) =>
        graph.Add(Kind, decoder.Name, Settings.None, [decoder, .. block.Units], context => Decode(context, decoder, block));

    private static void Decode(UnitContext context, Unit<TrainedDecoder> decoder, FeatureBlock block)
    {
        var (bank, count) = (new DecoderBank<double>([context.Read(decoder).Decoder]), context.Read(block.Trials).Count);
        var estimates = Matrix.Stack([.. Enumerable.Range(0, count).Select(trial => bank.Decode(block.Read(context, trial)))]);
        context.Output.WriteArray<double>("estimates", estimates.Values, count, estimates.Rows / count, Kinematics.Count);
        context.Output.WriteArray<int>("recoveries", [bank.Recoveries(0)]);
        if (bank.Recoveries(0) > 0)
        {
            context.Output.Notice(
                "A Kalman filter lost positive definiteness and started afresh. The metric 'recoveries' counts how often.");
        }
    }
}

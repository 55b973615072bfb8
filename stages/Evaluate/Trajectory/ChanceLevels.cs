using BciPipeline.Decoding.Trajectory;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Numerics.Statistics;
using BciPipeline.Stages.Replay;
using static BciPipeline.Stages.Studies.TrajectorySettings;

namespace BciPipeline.Stages.Evaluate.Trajectory;

/// <summary>
/// Refits a decoder, with as many components, on trials whose kinematics were shuffled within each block, and scores it on the
/// true test blocks. The chance level is the 95th percentile of |r| over the shuffles.
/// </summary>
internal static class ChanceLevels
{
    private const double Percentile = 0.95;

    private static readonly ArtifactKind<Matrix> Kind = MatrixFiles.Kind(StageNames.Evaluate, "chance", 1);

    /// <summary>Plans the levels, blocks × 6, of <paramref name="tests"/>, which share their decoder.</summary>
    public static Unit<Matrix> Plan(WorkGraph graph, IReadOnlyList<ReplayedBlock> tests, Settings settings)
    {
        var decoder = tests[0].Decoder;
        var batches = tests[0].Curriculum.Batches
            .Select(batch => batch.Select(block => ShuffledBlock.Plan(graph, block, settings)).ToList()).ToList();
        Unit[] inputs = [decoder, .. batches.SelectMany(batch => batch), .. tests.SelectMany(test => test.Test.Units)];
        var own = settings.Only([.. OfDecoder, ShuffleCount]);
        return graph.AddMatrix(Kind, decoder.Name, own, inputs, context =>
        {
            var (scatter, shuffled) = ShuffledBlock.Sum(context, batches, tests[0].Test.Features, own.Get(ShuffleCount));
            var models = own.Get(Regression).Method.Fit(scatter, shuffled, context.Read(decoder).Components);
            var bank = new DecoderBank<float>([.. models.Select(pls => own.Get(Kalman).Method(scatter, pls))]);
            return Matrix.Stack([.. tests.Select(test => Levels(bank, models.Length, test.Test.Read(context)))]);
        });
    }

    private static Matrix Levels(DecoderBank<float> bank, int decoders, IEnumerable<TrainingTrial> trials)
    {
        var agreement = new Agreement();
        foreach (var (features, truth) in trials)
        {
            agreement.Add(bank.DecodeAll(features), truth);
        }

        return new(1, Kinematics.Count, [.. Enumerable.Range(0, Kinematics.Count).Select(kinematic => Descriptive.Quantile(
            [.. Enumerable.Range(0, decoders).Select(decoder => Math.Abs(agreement.Correlation(kinematic, decoder)))],
            Percentile))]);
    }
}

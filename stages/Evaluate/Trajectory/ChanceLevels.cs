using BciPipeline.Decoding.Trajectory;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Numerics.Statistics;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Replay;
using BciPipeline.Stages.Studies;
using static BciPipeline.Stages.Studies.TrajectorySettings;

namespace BciPipeline.Stages.Evaluate.Trajectory;

/// <summary>
/// Refits a decoder, with as many components, on trials whose kinematics were shuffled within each block, and scores it on the
/// true test blocks. The chance level is the 95th percentile of |r| over the shuffles.
/// </summary>
internal static class ChanceLevels
{
    private const double Percentile = 0.95;

    private static readonly ArtifactKind<Matrix> ShufflesKind = MatrixFiles.Kind(StageNames.Evaluate, "shuffles", 1);
    private static readonly ArtifactKind<Matrix> ChanceKind = MatrixFiles.Kind(StageNames.Evaluate, "chance", 1);

    /// <summary>Plans the levels, blocks × 6, of <paramref name="tests"/>, which share their decoder.</summary>
    public static Unit<Matrix> Plan(WorkGraph graph, IReadOnlyList<ReplayedBlock> tests, Settings settings)
    {
        var (decoder, curriculum) = (tests[0].Decoder, tests[0].Curriculum);
        var shuffles =
            curriculum.Batches.Select(batch => batch.Select(block => Shuffle(graph, block, settings)).ToList()).ToList();
        Unit[] inputs =
            [decoder, .. curriculum.Units, .. shuffles.SelectMany(batch => batch), .. tests.SelectMany(test => test.Test.Units)];
        return graph.AddMatrix(ChanceKind, decoder.Name, decoder.Settings, inputs, context =>
        {
            var products = shuffles.Select(batch => batch.Select(context.Read).Aggregate((sum, block) => sum + block))
                .Aggregate((earlier, batch) => (context.Settings.Get(Forgetting) * earlier) + batch);
            var scatter = curriculum.Read(context, folds: 1).Whole();
            var models = context.Settings.Get(Regression).Method
                .Fit(scatter, Shuffles.Centre(products, scatter), context.Read(decoder).Components);
            var bank = new DecoderBank<float>([.. models.Select(pls => context.Settings.Get(Kalman).Method(scatter, pls))]);
            return Matrix.Stack([.. tests.Select(test => Levels(bank, models.Length, test.Test.Read(context)))]);
        });
    }

    private static Unit<Matrix> Shuffle(WorkGraph graph, LabelledBlock block, Settings settings)
    {
        var purpose = $"shuffles/{block.Session}/{block.Name}";
        var own = settings.Only(StudySettings.Seed, ShuffleCount).With(Planned, [purpose]);
        return graph.AddMatrix(
            ShufflesKind, block.Subject, own, block.Units,
            context => Shuffles.Products([.. block.Read(context)], own.Get(ShuffleCount), context.Random(purpose)));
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

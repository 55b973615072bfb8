using BciPipeline.Decoding.Trajectory;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Studies;
using static BciPipeline.Stages.Studies.TrajectorySettings;

namespace BciPipeline.Stages.Evaluate.Trajectory;

/// <summary>
/// What chance models need of a calibration block: its cross-products, and ZᵀX for each shuffle. They are read at each use,
/// since those of a whole cohort would take much memory.
/// </summary>
internal sealed class ShuffledBlock(Artifact artifact)
{
    private static readonly ArtifactKind<ShuffledBlock> Kind = new(StageNames.Evaluate, "shuffles", 2, artifact => new(artifact));

    public static Unit<ShuffledBlock> Plan(WorkGraph graph, LabelledBlock block, Settings settings)
    {
        var purpose = $"shuffles/{block.Session}/{block.Name}";
        var own = settings.Only(StudySettings.Seed, ShuffleCount, Lags).With(Planned, [purpose]);
        return graph.Add(Kind, block.Subject, own, block.Units, context =>
        {
            var (trials, products) = (block.Read(context).ToList(), EmptyFor(context, block.Features));
            trials.ForEach(products.Add);
            foreach (var (name, part) in products.Parts)
            {
                context.Output.WriteMatrix(name, part);
            }

            context.Output.WriteMatrix("shuffles", Shuffles.Products(trials, own.Get(ShuffleCount), context.Random(purpose)));
        });
    }

    /// <summary>The scatter of the batches, weighted as a decoder weights them, and each shuffle's ZᵀX about its means.</summary>
    /// <param name="like">Any block with the same features.</param>
    public static (Scatter Scatter, Matrix[] Shuffled) Sum(
        UnitContext context, IEnumerable<IEnumerable<Unit<ShuffledBlock>>> batches, FeatureBlock like, int shuffles)
    {
        var (products, forgetting) = (EmptyFor(context, like), context.Settings.Get(Forgetting));
        var shuffled = new Matrix(shuffles * Kinematics.Count, context.Read(like.Projection).Rows * like.Lags);
        foreach (var batch in batches)
        {
            products.Scale(forgetting);
            Vectors.Scale(forgetting, shuffled.Values);
            foreach (var block in batch.Select(context.Read))
            {
                block.AddTo([.. products.Parts, ("shuffles", shuffled)]);
            }
        }

        var scatter = products.Centre();
        return (scatter, Shuffles.Centre(shuffled, scatter));
    }

    private static CrossProducts EmptyFor(UnitContext context, FeatureBlock block) =>
        new(context.Read(block.Projection).Rows, block.Lags);

    private void AddTo(IEnumerable<(string Name, Matrix Sum)> sums)
    {
        foreach (var (name, sum) in sums)
        {
            sum.AddScaled(1, artifact.ReadMatrix(name));
        }
    }
}

using BciPipeline.Decoding.Covariances;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Align;

namespace BciPipeline.Stages.Feature;

/// <summary>Reduces each trial to what the models learn from. Sees no labels.</summary>
public static class FeatureStage
{
    private static readonly ArtifactKind<CovarianceSet> CovariancesKind =
        new(StageNames.Feature, "covariances", 1, artifact => new(artifact.ReadMatrix("covariances")));

    /// <summary>A domain's covariances, aligned by a reference from all of them.</summary>
    public static Unit<CovarianceSet> AlignedCovariances(WorkGraph graph, Unit<CovarianceSet> raw, Settings settings)
    {
        var whitener = AlignStage.Whitener(graph, raw, settings);
        return graph.Add(
            CovariancesKind, raw.Name, Settings.None, [raw, whitener],
            context => context.Output.WriteMatrix("covariances", context.Read(whitener).Apply(context.Read(raw)).Packed));
    }
}

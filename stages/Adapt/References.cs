using BciPipeline.Decoding.Alignment;
using BciPipeline.Decoding.Covariances;
using BciPipeline.Decoding.Transfer;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Stages.Align;

namespace BciPipeline.Stages.Adapt;

/// <summary>Aligns a target under labelled access: anew for every draw and budget, from those trials alone.</summary>
internal static class References
{
    private static readonly ArtifactKind<Whitener[]> Kind = new(StageNames.Adapt, "references", 2, Read);

    public static Unit<Whitener[]> Plan(WorkGraph graph, Unit<CovarianceSet> target, Unit<Draw[]> draws, Settings settings) =>
        graph.Add(Kind, target.Name, settings.Only(AlignSettings.Method, AdaptSettings.Labelled), [target, draws], context =>
        {
            var (aligner, budgets) =
                (context.Settings.Get(AlignSettings.Method).Method, context.Settings.Get(AdaptSettings.Labelled));
            var whiteners = Fold.FitReferences(aligner, context.Read(target), context.Read(draws), budgets, context.Cancellation);
            var packed = new Matrix(whiteners.Count, context.Read(target).Packed.Columns);
            foreach (var (row, whitener) in whiteners.Index())
            {
                PackedSymmetric.Pack(whitener.Matrix, packed.Row(row));
            }

            context.Output.WriteMatrix("whiteners", packed);
            context.Output.WriteArray<int>("ranks", [.. whiteners.Select(whitener => whitener.Rank)]);
        });

    private static Whitener[] Read(Artifact artifact)
    {
        var packed = artifact.ReadMatrix("whiteners");
        return [.. artifact.ReadArray<int>("ranks")
            .Values.Select((rank, row) => new Whitener(PackedSymmetric.Unpack(packed.Row(row)), rank))];
    }
}

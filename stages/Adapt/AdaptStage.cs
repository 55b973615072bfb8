using BciPipeline.Decoding.Transfer;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Align;
using BciPipeline.Stages.Studies;
using BciPipeline.Stages.Train;

namespace BciPipeline.Stages.Adapt;

/// <summary>Adapts a source model to the target, for every draw and budget, and predicts the remaining trials.</summary>
internal static class AdaptStage
{
    private static readonly ArtifactKind<Predictions> Kind = Predictions.Kind(StageNames.Adapt, "predictions", 3);

    private static readonly Setting<IReadOnlyList<string>> Heads =
        new("heads", ValueKind.ListOf(ValueKind.Text), "The selections and classifiers that share the features.");

    /// <summary>One unit for all methods on a spatial filter, since its features are nearly all of the work.</summary>
    /// <param name="bands">The fold's inputs in each band of a filter bank; usually one.</param>
    public static Unit<Predictions> Plan(
        WorkGraph graph, DomainFold fold, IReadOnlyList<FoldInputs> bands, IReadOnlyList<CovarianceMethod> methods, long memory)
    {
        var (first, heads) = (methods[0], methods.Select(method => method.Head).DistinctBy(head => head.Name).ToList());
        var own = fold.Target.Mark(first.Settings
            .Only(AlignSettings.Method, TrainSettings.Spatial, AdaptSettings.Access, AdaptSettings.Labelled)
            .With(TrainSettings.Filters, first.Hyperparameters.Filters)
            .With(Heads, heads.ConvertAll(head => head.Name)));
        return graph.Add(Kind, fold.Name, own, [.. bands.SelectMany(band => band.Units)], Work, memory);

        void Work(UnitContext context)
        {
            List<Fold> folds = [.. bands.Select(band => band.Read(context))];
            var sets = TransferPipeline.Run(folds, first.Spatial, first.Hyperparameters, heads, context.Cancellation)
                .Select(each =>
                    new PredictionSet(each.Head, each.Budget, each.Repeat, fold.Target.Locate(each.Trials), each.LogOdds));
            new Predictions(folds[0].Source.Classes, [.. sets]).Write(context.Output);
        }
    }
}

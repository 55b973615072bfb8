using BciPipeline.Decoding;
using BciPipeline.Decoding.Classifiers;
using BciPipeline.Decoding.Covariances;
using BciPipeline.Decoding.Transfer;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Train;

namespace BciPipeline.Stages.Adapt;

/// <summary>Adapts a source model to the target, for every draw and budget, and predicts the remaining trials.</summary>
public static class AdaptStage
{
    private static readonly ArtifactKind<Predictions> Kind = Predictions.Kind(StageNames.Adapt, "predictions", 1);

    private static readonly Setting<IReadOnlyList<CatalogueEntry<IClassifier>>> Classifiers = new(
        "classifiers", ValueKind.ListOf(ValueKind.Choice(Catalogue.Classifiers, entry => entry.Name)), "Those that share the features.");

    /// <summary>One unit for all classifiers on a spatial filter, since its features are nearly all of the work.</summary>
    public static Unit<Predictions> Plan(
        WorkGraph graph,
        SourceModel source,
        Unit<CovarianceSet> target,
        Unit<Draw[]>? draws,
        Settings settings,
        IReadOnlyList<CatalogueEntry<IClassifier>> classifiers)
    {
        var own = settings.Only(TrainSettings.Spatial, AdaptSettings.Access, AdaptSettings.Labelled).With(Classifiers, classifiers);
        Unit[] calibration = draws is null ? [] : [draws];
        return graph.Add(Kind, target.Name, own, [target, .. calibration, .. source.Units], context =>
        {
            var fold = new Fold(
                source.Read(context), context.Read(target), draws is null ? [] : context.Read(draws), own.Get(AdaptSettings.Labelled));
            var sets = CspPipeline.Run(fold, own.Get(TrainSettings.Spatial), own.Get(Classifiers), context.Cancellation)
                .Select(each => new PredictionSet(each.Classifier, each.Budget, each.Repeat, each.Trials, each.LogOdds));
            new Predictions(fold.Source.Sums.Classes, [.. sets]).Write(context.Output);
        });
    }
}

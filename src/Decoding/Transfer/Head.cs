using BciPipeline.Decoding.Classifiers;
using BciPipeline.Decoding.Selection;

namespace BciPipeline.Decoding.Transfer;

/// <summary>What follows a spatial filter: a selection of its features, and a classifier. Several can share one filter.</summary>
public sealed record Head(string Name, CatalogueEntry<IClassifier> Classifier)
{
    public CatalogueEntry<ISelector?> Selection { get; init; } = Catalogue.Selections.Named("none");

    public Hyperparameters Hyperparameters { get; init; } = Hyperparameters.Default;

    public bool NeedsLabelledTarget => Classifier.NeedsLabelledTarget || Selection.NeedsLabelledTarget;
}

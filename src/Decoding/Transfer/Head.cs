using BciPipeline.Decoding.Classifiers;
using BciPipeline.Decoding.Selection;
using BciPipeline.Numerics;

namespace BciPipeline.Decoding.Transfer;

/// <summary>What follows a spatial filter: a selection of its features, and a classifier. Several can share one filter.</summary>
public sealed record Head(string Name, CatalogueEntry<IClassifier> Classifier)
{
    public CatalogueEntry<ISelector?> Selection { get; init; } = Catalogue.Selections.Named("none");

    public Hyperparameters Hyperparameters { get; init; } = Hyperparameters.Default;

    public bool Selects => Selection.Name != "none";

    public bool NeedsLabelledTarget => Classifier.NeedsLabelledTarget || Selection.NeedsLabelledTarget;

    /// <summary>The features that its selection keeps; null if it has none.</summary>
    public int[]? Select(LabelledAccess access, int repeat, int budget) => Selection.Create(Hyperparameters)
        ?.Choose(access, Hyperparameters.Keep, new RandomStream(Hyperparameters.Seed, $"selection/{repeat}/{budget}"));
}

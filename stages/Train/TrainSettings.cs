using BciPipeline.Decoding;
using BciPipeline.Decoding.Classifiers;
using BciPipeline.Decoding.Spatial;
using BciPipeline.Engine.Manifests;

namespace BciPipeline.Stages.Train;

/// <summary>The manifest's <c>train</c> section.</summary>
public static class TrainSettings
{
    public static Setting<Split> Split { get; } = new(
        "train.split", ValueKind.Choice<Split>(), Train.Split.LeaveOneSubjectOut, "Which data are the source, and which the target.");

    public static Setting<CatalogueEntry<ISpatialFilter>> Spatial { get; } = new(
        "train.spatial", ValueKind.Choice(Catalogue.SpatialFilters, entry => entry.Name), Catalogue.SpatialFilters.Named("CCSP"),
        "The spatial filter.");

    public static Setting<CatalogueEntry<IClassifier>> Classifier { get; } =
        new("train.classifier", ValueKind.Choice(Catalogue.Classifiers, entry => entry.Name), "The classifier.");

    public static Setting<int> Epochs { get; } =
        new("train.epochs", ValueKind.Integer(1), 100, "The most passes that a network makes over its training data.");

    public static Setting<int> Repeats { get; } =
        new("train.repeats", ValueKind.Integer(1, 1000), 1, "How many times a network is trained, each from other random weights.");
}

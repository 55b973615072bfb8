using BciPipeline.Decoding;
using BciPipeline.Decoding.Classifiers;
using BciPipeline.Decoding.Selection;
using BciPipeline.Decoding.Spatial;
using BciPipeline.Engine.Manifests;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Align;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Preprocess;

namespace BciPipeline.Stages.Train;

/// <summary>The manifest's <c>train</c> section.</summary>
public static class TrainSettings
{
    public static Setting<Split> Split { get; } = new(
        "train.split", ValueKind.Choice<Split>(), Train.Split.LeaveOneSubjectOut,
            "Which data are the source, and which the target.");

    public static Setting<int> Folds { get; } =
        new("train.folds", ValueKind.Integer(2), 5, "Into how many groups the k-fold split deals the subjects.");

    public static Setting<bool> RunsAsSessions { get; } = new(
        "train.runs-as-sessions", ValueKind.Flag, false,
        "Whether, across sessions, a subject with only one has its first run as the source and the rest as the target.");

    public static Setting<string> Source { get; } = new(
        "train.source", ValueKind.Path,
            "Across datasets, the one to learn from: its folder, or a manifest whose ingest describes it.");

    public static Setting<CatalogueEntry<ISpatialFilter>> Spatial { get; } = new(
        "train.spatial", ValueKind.Choice(Catalogue.SpatialFilters, entry => entry.Name), Catalogue.SpatialFilters.Named("CCSP"),
        "What makes features of the covariances. For MDM the default is none.");

    public static Setting<int> Filters { get; } = new(
        "train.filters", ValueKind.Integer(2, 256), Hyperparameters.Default.Filters,
        "CSP filters, half from each end of the spectrum. Before a selection, and without a filter bank, the default is 20.");

    public static Setting<CatalogueEntry<ISelector?>> Selection { get; } = new(
        "train.selection", ValueKind.Choice(Catalogue.Selections, entry => entry.Name), Catalogue.Selections.Named("none"),
        "How the features to keep are chosen.");

    public static Setting<int> Keep { get; } =
        new("train.keep", ValueKind.Integer(1), Hyperparameters.Default.Keep, "How many features a selection keeps.");

    public static Setting<int> Neighbours { get; } =
        new("train.neighbours", ValueKind.Integer(1), Hyperparameters.Default.Neighbours, "ReliefF's nearest trials per class.");

    public static Setting<CatalogueEntry<IClassifier>> Classifier { get; } =
        new("train.classifier", ValueKind.Choice(Catalogue.Classifiers, entry => entry.Name), "The classifier.");

    public static Setting<double> Penalty { get; } = new(
        "train.penalty", ValueKind.Number(1e-6, 1e6), Hyperparameters.Default.Penalty,
        "The weight of a linear classifier's L2 penalty: the inverse of scikit-learn's C.");

    /// <summary>The keys that change a method but not its trials, folds or draws.</summary>
    public static IReadOnlyList<Setting> Tunable { get; } =
    [
        PreprocessSettings.BandLow, PreprocessSettings.BandHigh, AlignSettings.Method, FeatureSettings.Shrinkage,
        Spatial, Filters, Selection, Keep, Neighbours, Classifier, Penalty, AdaptSettings.TargetWeight,
    ];

    public static Setting<IReadOnlyList<Setting>> Tune { get; } = new(
        "train.tune", ValueKind.ListOf(ValueKind.Choice(Tunable, setting => setting.Key)),
        "Keys whose values are not compared but chosen, in each fold, by leaving out its source subjects in turn.");

    public static Setting<int> Epochs { get; } =
        new("train.epochs", ValueKind.Integer(1), 100, "The most passes that a network makes over its training data.");

    public static Setting<int> Repeats { get; } =
        new(
            "train.repeats",
            ValueKind.Integer(1, 1000),
            1,
            "How many times a network is trained, each from other random weights.");
}

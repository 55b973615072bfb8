using BciPipeline.Decoding;
using BciPipeline.Decoding.Sources;
using BciPipeline.Decoding.Trajectory;
using BciPipeline.Engine.Manifests;

namespace BciPipeline.Stages.Studies;

public enum FeatureSpace
{
    Sensor,
    Source,
}

/// <summary>
/// The keys that only trajectory decoding reads. The defaults are those of Srisrisawang and Müller-Putz (2023).
/// </summary>
public static class TrajectorySettings
{
    private static readonly Conductivities Usual = new();

    public static Setting<IReadOnlyList<KeyValuePair<string, IReadOnlyList<int>>>> Blocks { get; } = new(
        "preprocess.blocks",
        ValueKind.MapOf(ValueKind.ListOf(ValueKind.Integer())),
        "The blocks of a session by name, each with the numbers of its runs. By default, each run with trials is a block.")
    { StudyWide = true };

    public static Setting<int> Decimate { get; } =
        new("preprocess.decimate", ValueKind.Integer(1, 1000), 1, "Keeps every Nth sample of a trajectory's filtered signal.");

    public static Setting<FeatureSpace> Space { get; } = new(
        "feature.space", ValueKind.Choice<FeatureSpace>(), FeatureSpace.Sensor,
        "Whether to decode from channels or from cortical regions.");

    public static Setting<int> Lags { get; } =
        new("feature.lags", ValueKind.Integer(1, 50), 7,
            "How many samples of each signal a decoder sees, the present one included.");

    public static Setting<string> Head { get; } =
        new("feature.head", ValueKind.Path,
            "A folder with an atlas, and surfaces or a leadfield. By default, a sphere stands in.");

    public static Setting<double> Brain { get; } = Conductivity("brain", Usual.Brain);

    public static Setting<double> Skull { get; } = Conductivity("skull", Usual.Skull);

    public static Setting<double> Scalp { get; } = Conductivity("scalp", Usual.Scalp);

    public static Setting<CatalogueEntry<PlsAlgorithm>> Regression { get; } =
        new("train.regression", ValueKind.Choice(TrajectoryCatalogue.Regressions, entry => entry.Name),
            "The regression of the kinematics.");

    public static Setting<CatalogueEntry<Func<Scatter, PlsModel, TrajectoryDecoder>>> Kalman { get; } = new(
        "train.kalman", ValueKind.Choice(TrajectoryCatalogue.Filters, entry => entry.Name),
        TrajectoryCatalogue.Filters.Named("SR-UKF"),
        "The filter that follows the regression.");

    public static Setting<int> Components { get; } = new(
        "train.pls.components", ValueKind.Integer(1, 1000),
        "A fixed number of components; by default, the cross-validation's knee.");

    public static Setting<int> MostComponents { get; } =
        new("train.pls.max-components", ValueKind.Integer(1, 1000), 100, "The length of the curve whose knee is taken.");

    public static Setting<int> Folds { get; } =
        new("train.pls.folds", ValueKind.Integer(2, 100), 10, "The folds of whole trials that give that curve.");

    public static Setting<double> Forgetting { get; } = new(
        "train.pls.forgetting", ValueKind.Number(0.001, 1), 1,
        "The weight that earlier data keep each time a calibration block is added.");

    public static Setting<CatalogueEntry<UpdateStrategy>> Strategy { get; } = new(
        "adapt.strategy", ValueKind.Choice(TrajectoryCatalogue.Strategies, entry => entry.Name),
        TrajectoryCatalogue.Strategies.Named("Ind"),
        "Which calibration blocks a trajectory decoder learns from.");

    public static Setting<string> CalibrationBlock { get; } = new(
        "adapt.block", ValueKind.Text,
        "The block of each session that decoders learn from once it is scored; by default, the first.")
    { StudyWide = true };

    public static Setting<int> ShuffleCount { get; } = new(
        "evaluate.shuffles", ValueKind.Integer(0, 1000), 100, "The chance models behind each trajectory decoder's chance level.")
    { StudyWide = true };

    internal static IReadOnlyList<Setting> OfConductor { get; } = [Brain, Skull, Scalp];

    internal static IReadOnlyList<Setting> OfDecoder { get; } =
        [Lags, Regression, Kalman, Components, MostComponents, Folds, Forgetting];

    /// <summary>What a unit knows from planning, spelt out so that its id covers it.</summary>
    internal static Setting<IReadOnlyList<string>> Planned { get; } = new("planned", ValueKind.ListOf(ValueKind.Text), "");

    private static Setting<double> Conductivity(string tissue, double usual) =>
        new($"feature.conductivity.{tissue}", ValueKind.Number(1e-5, 10), usual, $"That of the {tissue}, in siemens per metre.");
}

using BciPipeline.Engine.Manifests;
using BciPipeline.Numerics.Statistics;
using BciPipeline.Stages.Evaluate.Summaries;

namespace BciPipeline.Stages.Evaluate;

public static class EvaluateSettings
{
    public static Setting<IReadOnlyList<string>> Baseline { get; } = new(
        "evaluate.baseline",
        ValueKind.ListOf(ValueKind.Text),
        "The method that the others are tested against. Of several, each method meets the first that has its own access.")
    { StudyWide = true };

    public static Setting<string> Metric { get; } = new(
        "evaluate.metric", ValueKind.Text, "The metric that ranks the methods; by default, their first.")
    { StudyWide = true };

    public static Setting<PairedTest> Test { get; } = new(
        "evaluate.test", ValueKind.Choice<PairedTest>(), PairedTest.T, "The test that compares two methods over subjects.")
    { StudyWide = true };

    public static Setting<Alternative> Alternative { get; } = new(
        "evaluate.alternative",
        ValueKind.Choice<Alternative>(),
        Numerics.Statistics.Alternative.TwoSided,
        "Whether the test looks for any difference from the baseline, or for one in a given direction.")
    { StudyWide = true };

    public static Setting<Correction> Correction { get; } = new(
        "evaluate.correction", ValueKind.Choice<Correction>(), Summaries.Correction.Holm, "How p-values allow for many methods.")
    { StudyWide = true };

    public static Setting<IReadOnlyList<Settings>> Expect { get; } = new(
        "expect",
        ValueKind.ListOf(ValueKind.Record(Expectation.Fields)),
        "Means over subjects that the study must reach. A miss gives exit code 3.")
    { StudyWide = true };

    public static Setting<string> Experiment { get; } = new(
        "tracking.experiment",
        ValueKind.Text,
        "The MLflow experiment, unless MLFLOW_EXPERIMENT_NAME names one; by default, the study.")
    { StudyWide = true };

    public static Setting<bool> Register { get; } = new(
        "tracking.register", ValueKind.Flag, false, "Whether the study's models become versions in the server's model registry.")
    { StudyWide = true };

    public static IReadOnlyList<Setting> All { get; } =
        [Baseline, Metric, Test, Alternative, Correction, Expect, Experiment, Register];
}

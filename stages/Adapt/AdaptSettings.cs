using BciPipeline.Decoding;
using BciPipeline.Decoding.Transfer;
using BciPipeline.Engine.Manifests;

namespace BciPipeline.Stages.Adapt;

/// <summary>The manifest's <c>adapt</c> section.</summary>
public static class AdaptSettings
{
    public static Setting<Access> Access { get; } =
        new(
            "adapt.access",
            ValueKind.Choice<Access>(),
            "What a method may see of the target. The default depends on the method.");

    public static Setting<IReadOnlyList<int>> Labelled { get; } = new(
        "adapt.labelled", ValueKind.ListOf(ValueKind.Integer()), [0],
            "The budgets: how many of the target's trials come with labels.");

    public static Setting<int> Repeats { get; } =
        new("adapt.repeats", ValueKind.Integer(1, 10_000), 30, "How many times the labelled trials are drawn.");

    public static Setting<DrawOrder> Draws { get; } = new(
        "adapt.draws", ValueKind.Choice<DrawOrder>(), DrawOrder.Random,
        "Which trials are labelled: any, a row of them from a random start, or the first (which makes one repeat).");

    public static Setting<double> TargetWeight { get; } = new(
        "adapt.target-weight", ValueKind.Number(0.001, 1e6),
        "What a labelled target trial weighs against a source trial; by default 10 in wAR and 2 in OwAR.");

    /// <summary>The settings with the budgets ascending and each given once.</summary>
    public static Settings WithOrderedBudgets(this Settings settings) => settings.Get(Labelled) is [_, ..] budgets
        ? settings.With(Labelled, [.. budgets.Distinct().Order()])
        : throw settings.Error(Labelled, $"{Labelled} is empty. Give at least one budget, such as [0].");
}

using BciPipeline.Decoding.Artifacts;
using BciPipeline.Engine.Manifests;

namespace BciPipeline.Stages.Preprocess;

/// <summary>The keys under <c>preprocess.clean</c>. Any of them turns the cleaning on.</summary>
public static class CleaningSettings
{
    internal const string None = "none";
    internal const double UsualHighPass = 0.18;

    internal static IReadOnlyList<(EyeTask Task, Setting<IReadOnlyList<string>> Labels)> EyeLabels { get; } =
    [
        .. Enum.GetValues<EyeTask>().Select(task => (task, name: $"{task}".ToLowerInvariant())).Select(each => (each.task,
            new Setting<IReadOnlyList<string>>(
                each.name, ValueKind.ListOf(ValueKind.Text), [$"eye_{each.name}"], "its events."))),
    ];

    internal static Setting<double> EyeSeconds { get; } =
        new("seconds", ValueKind.Number(1, 3600), 8, "the length of an eye trial whose event has no duration.");

    public static Setting<string> Eyes { get; } = new(
        "preprocess.clean.eyes", ValueKind.Choice("SGEYESUB", None),
        "Removes eye artifacts, as learnt from each session's eye runs.");

    public static Setting<string> Pops { get; } = new(
        "preprocess.clean.pops", ValueKind.Choice("HEAR", None),
        "Repairs the pops and drifts of an electrode from its neighbours.");

    public static Setting<double> HighPass { get; } = new(
        "preprocess.clean.high-pass", ValueKind.Number(0.01, 5),
        $"The high-pass before cleaning, in Hz; by default, {UsualHighPass}.");

    public static Setting<double> Notch { get; } =
        new("preprocess.clean.notch", ValueKind.Number(1), "The mains frequency to remove before cleaning, in Hz.");

    public static Setting<double> Rate { get; } = new(
        "preprocess.clean.rate", ValueKind.Number(20, 20_000),
        "The rate at which to clean, in Hz; by default, that of the recording.");

    public static Setting<Settings> Events { get; } = new(
        "preprocess.clean.events",
        ValueKind.Record([.. EyeLabels.Select(each => each.Labels), EyeSeconds]),
        "The events that start the trials of eye runs: rest, horizontal, vertical and blink. By default, eye_rest and so on.");

    public static IReadOnlyList<Setting> All { get; } = [Eyes, Pops, HighPass, Notch, Rate, Events];

    /// <summary>Null if the settings ask for no cleaning.</summary>
    public static Setting? FirstGiven(Settings settings) => All.FirstOrDefault(settings.Has);
}

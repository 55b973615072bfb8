using BciPipeline.Engine.Manifests;

namespace BciPipeline.Stages.Adapt.Commands;

public enum CommandInput
{
    Covariances,
    Trials,
}

/// <summary>The keys that make a program of the user's a method.</summary>
internal static class CommandSettings
{
    /// <summary>Stays as it was typed, unless it names a file beside the manifest.</summary>
    private static readonly ValueKind<string> Argument = ValueKind.Text with
    {
        Parse = (node, key) =>
            ValueKind.Path.Parse(node, key) is var path && File.Exists(path) ? path : ValueKind.Text.Parse(node, key),
    };

    public static Setting<IReadOnlyList<string>> Command { get; } = new(
        "train.command", ValueKind.ListOf(Argument),
        "A program and its arguments, run as a method with a folder of inputs as one more. Needs --allow-commands.");

    public static Setting<string> Name { get; } =
        new("train.command-name", ValueKind.Text, "The command's name as a method; by default, that of its script.");

    public static Setting<CommandInput> Input { get; } = new(
        "train.command-input", ValueKind.Choice<CommandInput>(), CommandInput.Covariances,
        "Whether the command gets each trial's covariance or its samples.");

    public static Setting<double> Timeout { get; } =
        new("train.command-timeout", ValueKind.Number(0.1, 1e6), 600,
            "The seconds after which one call of the command is ended.");

    public static IReadOnlyList<Setting> All { get; } = [Command, Name, Input, Timeout];
}

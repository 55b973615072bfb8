using System.CommandLine;

namespace BciPipeline.Cli;

/// <summary>Options that mean the same to several commands.</summary>
internal static class CommonOptions
{
    public static Option<string> Workspace { get; } = new("--workspace")
    {
        HelpName = "DIR",
        Description = "Where artifacts and local tracking are kept.",
        DefaultValueFactory = _ => ".bci",
    };

    public static Option<bool> Json { get; } = new("--json") { Description = "Prints the result as JSON." };
}

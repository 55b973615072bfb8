using System.CommandLine;
using BciPipeline.Cli.Artifacts;
using BciPipeline.Cli.Data;
using BciPipeline.Cli.Guidance;
using BciPipeline.Cli.Models;
using BciPipeline.Cli.Publishing;
using BciPipeline.Cli.Running;

namespace BciPipeline.Cli;

internal static class Commands
{
    public static RootCommand Root()
    {
        var root = new RootCommand("Transfer learning for EEG brain-computer interfaces, from raw files to a tracked report.");
        Command[] commands =
        [
            .. RunCommands.All(),
            .. GuidanceCommands.All(),
            .. DataCommands.All(),
            ExportCommand.Create(),
            PredictCommand.Create(),
            .. ResultCommands.All(),
            ArtifactCommands.Create(),
        ];
        Array.ForEach(commands, root.Add);
        return root;
    }
}

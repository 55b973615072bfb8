using System.CommandLine;
using BciPipeline.Cli;
using BciPipeline.Cli.Artifacts;
using BciPipeline.Cli.Data;
using BciPipeline.Cli.Guidance;
using BciPipeline.Cli.Publishing;
using BciPipeline.Cli.Running;

var root = new RootCommand("Transfer learning for EEG brain-computer interfaces, from raw files to a tracked report.");
Command[] commands =
[
    .. RunCommands.All(),
    .. GuidanceCommands.All(),
    .. DataCommands.All(),
    .. ResultCommands.All(),
    ArtifactCommands.Create(),
];
foreach (var command in commands)
{
    root.Add(command);
}

return Shell.Invoke(root, args);

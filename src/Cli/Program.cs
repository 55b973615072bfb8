using System.CommandLine;
using BciPipeline.Cli;
using BciPipeline.Cli.Data;
using BciPipeline.Cli.Publishing;
using BciPipeline.Cli.Running;

var root = new RootCommand("Transfer learning for EEG brain-computer interfaces, from raw files to a tracked report.");
foreach (var command in (Command[])[.. RunCommands.All(), .. DataCommands.All(), .. ResultCommands.All()])
{
    root.Add(command);
}

return Shell.Invoke(root, args);

using System.CommandLine;
using BciPipeline.Cli;
using BciPipeline.Cli.Data;

var root = new RootCommand("Transfer learning for EEG brain-computer interfaces, from raw files to a tracked report.");
foreach (var command in (Command[])[.. DataCommands.All()])
{
    root.Add(command);
}

return Shell.Invoke(root, args);

using System.CommandLine;
using BciPipeline.Cli;

var root = new RootCommand("Transfer learning for EEG brain-computer interfaces, from raw files to a tracked report.");
return Shell.Invoke(root, args);

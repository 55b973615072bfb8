using BciPipeline.Cli;

return Shell.Invoke(Commands.Root(), args);

using System.CommandLine;

namespace BciPipeline.Cli.Publishing;

internal static class ResultCommands
{
    public static IEnumerable<Command> All() => [CompareCommand.Create(), SyncCommand.Create()];
}

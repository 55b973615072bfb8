using System.CommandLine;

namespace BciPipeline.Cli.Data;

internal static class DataCommands
{
    public static IEnumerable<Command> All() => [InspectCommand.Create(), SimulateCommand.Create()];
}

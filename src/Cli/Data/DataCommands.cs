using System.CommandLine;
using BciPipeline.Cli.Guidance;
using BciPipeline.Datasets.Downloads;
using BciPipeline.Datasets.Layouts;

namespace BciPipeline.Cli.Data;

internal static class DataCommands
{
    public static IEnumerable<Command> All() => [InitCommand.Create(), InspectCommand.Create(), SimulateCommand.Create(), Data()];

    /// <summary>The datasets that are known by name. The first row names the columns.</summary>
    public static List<string[]> Table() =>
    [
        ["dataset", "download", "summary"],
        .. LayoutCatalogue.All.Select(layout => new[]
        {
            layout.Name, Publishers.All.FirstOrDefault(dataset => dataset.Name == layout.Name)?.Size ?? "", layout.Summary,
        }),
    ];

    private static Command Data()
    {
        var list = new Command("list", "List the datasets that are recognised by their layout.") { CommonOptions.Json };
        list.SetAction(parsed => Listings.Print(["datasets"], parsed.GetValue(CommonOptions.Json)));
        var data = new Command("data", "List, describe, download and version datasets.")
        {
            list, DescribeCommand.Create(), GetCommand.Create(),
        };
        VersionCommands.All().ToList().ForEach(data.Add);
        return data;
    }
}

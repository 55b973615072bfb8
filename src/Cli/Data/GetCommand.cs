using System.CommandLine;
using BciPipeline.Common;
using BciPipeline.Datasets.Downloads;

namespace BciPipeline.Cli.Data;

internal static class GetCommand
{
    public static Command Create()
    {
        var name = new Argument<string>("NAME") { HelpName = "NAME", Description = "A dataset that `data list` names." };
        name.CompletionSources.Add(_ => Publishers.All.Select(dataset => dataset.Name));
        var subjects = new Option<string[]>("--subjects")
        {
            HelpName = "1-5,8",
            Description = "By name, number or range; by default, all.",
        };
        var runs = new Option<string[]>("--runs")
        {
            HelpName = "4,8,12",
            Description = "For datasets with a file for each run; by default, all.",
        };
        var mirror = new Option<string>("--mirror")
        {
            HelpName = "URL|DIR",
            Description = "Where the publisher's files are, under their own paths.",
        };
        var folder = new Option<string>("--out") { HelpName = "DIR", Description = "The dataset's folder. [default: data/NAME]" };
        var command = new Command(
            "get", "Download a public dataset, or what is still missing of it.") { name, subjects, runs, mirror, folder };
        command.SetAction(parsed =>
        {
            string[] Listed(Option<string[]> option) =>
                [.. (parsed.GetValue(option) ?? [])
                    .SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))];
            var dataset = Find(parsed.GetRequiredValue(name));
            Get(dataset, dataset.Select(Listed(subjects), Listed(runs)),
                parsed.GetValue(folder) ?? $"data/{dataset.Name}", parsed.GetValue(mirror));
        });
        return command;
    }

    private static PublishedDataset Find(string name) =>
        Publishers.All.FirstOrDefault(dataset => dataset.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(
            $"There is no dataset '{name}' to download. "
            + $"Did you mean '{Spelling.Nearest(name, Publishers.All.Select(each => each.Name))}'?");

    private static void Get(PublishedDataset dataset, List<PublishedFile> files, string folder, string? mirror)
    {
        Shell.Notify([$"The terms of {dataset.Name}: {dataset.Terms}."]);
        int fetched;
        using (var progress = new DownloadProgress(files.Count))
        {
            var options = new FetchOptions
            {
                Mirror = mirror,
                Warn = progress.Warn,
                Received = progress.Received,
                Finished = progress.Finished,
            };
            fetched = new Fetch(dataset, folder, options).Run(files, Shell.Cancellation).GetAwaiter().GetResult();
        }

        Console.WriteLine($"{folder}: fetched {fetched} files; {files.Count - fetched} were there.");
    }
}

using System.CommandLine;
using System.Text.Json.Nodes;
using BciPipeline.Cli.Running;
using BciPipeline.Common;
using BciPipeline.Datasets;
using BciPipeline.Datasets.Channels;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Ingest;

namespace BciPipeline.Cli.Data;

internal static class DescribeCommand
{
    private const int TasksShown = 12;

    public static Command Create()
    {
        var source = new Argument<string>("DIR|MANIFEST")
        {
            Description = "A dataset's folder, or a manifest whose ingest section describes one.",
        };
        var command = new Command(
            "describe", "Show a dataset's subjects, trials, rates and channels, and what is flat, clipped or missing.")
        {
            source, CommonOptions.Json,
        };
        command.SetAction(parsed => Describe(parsed.GetRequiredValue(source), parsed.GetValue(CommonOptions.Json)));
        return command;
    }

    public static FileInventory[] Read(Dataset dataset, ChannelChoice channels, bool checkSamples) =>
        Workers.Map(dataset.Files, Environment.ProcessorCount, file =>
        {
            Shell.Cancellation.ThrowIfCancellationRequested();
            return FileInventory.Of(dataset, file, channels, checkSamples);
        });

    private static int Describe(string source, bool json)
    {
        var settings = File.Exists(source) && Path.GetExtension(source).ToUpperInvariant() is ".YAML" or ".YML"
            ? ManifestSource.Load(new() { Manifest = source, Workspace = "" }).Points[0]
            : null;
        var dataset = settings is null
            ? new Dataset(source, new())
            : IngestSettings.Open(settings.Get(IngestSettings.Path), settings);
        var files = Read(dataset, settings is null ? new() : IngestSettings.Channels(settings), checkSamples: true);
        var subjects = files.GroupBy(file => file.File.Subject, file => file.Runs)
            .Select(own => new SubjectFigures(own.Key, [.. own.SelectMany(runs => runs)]))
            .Where(subject => subject.Runs.Count > 0).ToList();
        var channels = subjects.SelectMany(subject => subject.Runs).SelectMany(run => run.Eeg).Distinct().ToList();
        List<string> warnings =
        [
            .. dataset.Notices,
            .. Differences(subjects, channels),
            .. Notice.Summarise(
                [.. files.SelectMany(file => file.Warnings.Select(text => new Notice(text, Path.GetFileName(file.File.Path))))]),
        ];
        var (errors, isSimulated) =
            (files.Select(file => file.Error).OfType<string>().Distinct().ToList(), files.Any(file => file.IsSimulated));
        if (json)
        {
            Console.WriteLine(new JsonObject
            {
                ["dataset"] = dataset.Layout.Name,
                ["simulated"] = isSimulated,
                ["eeg_channels"] = channels.ToJsonArray(),
                ["subjects"] = subjects.ToJsonArray(subject => subject.ToJson()),
                ["warnings"] = warnings.ToJsonArray(),
                ["errors"] = errors.ToJsonArray(),
            }.ToJsonString());
        }
        else
        {
            Print($"{dataset.Layout.Name}{(isSimulated ? ", simulated" : "")}", subjects, channels);
            warnings.ForEach(Shell.Warn);
        }

        errors.ForEach(error => Console.Error.WriteLine($"error: {error}"));
        return errors.Count == 0 ? ExitCode.Done : ExitCode.BadInput;
    }

    private static void Print(string dataset, List<SubjectFigures> subjects, List<string> channels)
    {
        var totals = new SubjectFigures("all", [.. subjects.SelectMany(subject => subject.Runs)]).Trials;
        var tasks = totals.OrderByDescending(task => task.Value).Take(TasksShown).Select(task => task.Key)
            .Order(NaturalOrder.Instance).ToList();
        TextTable.Print([["dataset", dataset], ["subjects", $"{subjects.Count}"], ["EEG", string.Join(' ', channels)]]);
        Console.WriteLine();
        TextTable.Print(
            [["subject", "sessions", "runs", "Hz", "EEG", "minutes", .. tasks],
            .. subjects.Select(subject => subject.ToRow(tasks))]);
        if (totals.Count > tasks.Count)
        {
            Console.WriteLine($"and {totals.Count - tasks.Count} rarer events, which --json lists");
        }
    }

    private static IEnumerable<string> Differences(List<SubjectFigures> subjects, List<string> channels)
    {
        var byRate = subjects.SelectMany(subject => subject.Rates, (subject, rate) => (subject.Name, Rate: rate))
            .GroupBy(each => each.Rate, each => each.Name);
        var byLack = subjects.GroupBy(
            subject => Selection.Abridge(channels.FindAll(name => subject.Runs.Any(run => !run.Eeg.Contains(name)))),
            subject => subject.Name);
        return
        [
            .. byRate.OrderByDescending(rate => rate.Count()).Skip(1)
                .Select(rate => $"{Selection.Abridge([.. rate])}: recorded at {rate.Key} Hz, unlike most."),
            .. byLack.Where(lack => lack.Key != "")
                .Select(lack => $"{Selection.Abridge([.. lack])}: some or all runs lack {lack.Key}."),
        ];
    }

    private sealed record SubjectFigures(string Name, IReadOnlyList<RunInventory> Runs)
    {
        public Dictionary<string, int> Trials { get; } = Runs.SelectMany(run => run.Cues).CountBy(cue => cue.Task).ToDictionary();

        public IEnumerable<double> Rates => Runs.Select(run => run.Rate).Distinct();

        private IEnumerable<string> Sessions => Runs.Select(run => run.Session).Distinct();

        private int Channels => Runs.Min(run => run.Eeg.Count);

        private double Seconds => Runs.Sum(run => run.Seconds);

        public string[] ToRow(List<string> tasks) =>
        [
            Name, $"{Sessions.Count()}", $"{Runs.Count}", string.Join(", ", Rates), $"{Channels}", $"{Seconds / 60:0.0}",
            .. tasks.Select(task => $"{Trials.GetValueOrDefault(task)}"),
        ];

        public JsonObject ToJson() => new()
        {
            ["subject"] = Name,
            ["sessions"] = Sessions.ToJsonArray(),
            ["runs"] = Runs.Count,
            ["rates_hz"] = Rates.ToJsonArray(rate => rate),
            ["eeg_channels"] = Channels,
            ["seconds"] = Seconds,
            ["trials"] = new JsonObject(Trials.OrderBy(task => task.Key, NaturalOrder.Instance)
                .Select(task => KeyValuePair.Create(task.Key, (JsonNode?)task.Value))),
        };
    }
}

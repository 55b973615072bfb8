using System.CommandLine;
using System.Text.Encodings.Web;
using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Datasets.Channels;
using BciPipeline.Formats;
using BciPipeline.Formats.Arrays;
using BciPipeline.Formats.Inspection;

namespace BciPipeline.Cli.Data;

internal static class InspectCommand
{
    private const int LabelsShown = 40, RowsShown = 200;

    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "A recording or an array file of any supported format." };
        var command = new Command("inspect", "Show what a file holds: channels, rates, events and anything odd.") { file, CommonOptions.Json };
        command.SetAction(parsed => Inspect(parsed.GetRequiredValue(file), parsed.GetValue(CommonOptions.Json)));
        return command;
    }

    private static int Inspect(string path, bool asJson)
    {
        using var recording = RecordingFile.OpenUnlessArrays(path);
        using var arrays = recording is null ? ArrayFile.Open(path) : null;
        if (asJson)
        {
            Print(recording is null ? VariableSummary.ToJson(arrays!) : RecordingSummary.ToJson(recording));
        }
        else if (recording is null)
        {
            Print(arrays!);
        }
        else
        {
            Print(recording);
        }

        return ExitCode.Done;
    }

    private static void Print(ArrayFile file)
    {
        Console.WriteLine($"{file.Format}{(file.IsSimulated ? ", simulated" : "")}: arrays, not a recording\n");

        // A list of names is shown on its own row, not as a row for each name.
        var shown = VariableSummary.Walk(file).Where(entry => entry.Value is not TextArray || !entry.Path.EndsWith('}'))
            .Take(RowsShown + 1).ToList();
        var rows = shown.Take(RowsShown).Select(entry => new[] { entry.Path, entry.Value.ToString(), Preview(entry.Value) });
        TextTable.Print([["variable", "size and class", ""], .. rows]);
        if (shown.Count > RowsShown)
        {
            Console.WriteLine("and more, which --json lists");
        }
    }

    private static string Preview(ArrayValue value)
    {
        const int width = 60;
        var text = value is TextArray or CellArray || value.Count <= 8
            ? string.Join(' ', value.ToTexts().Take(width)).Trim()
            : "";
        return text.Length > width ? $"{text[..width]}…" : text;
    }

    private static void Print(JsonObject json) =>
        Console.WriteLine(
            json.ToJsonString(new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }));

    private static void Print(Recording recording)
    {
        var parts = recording.Epochs is { } epochs ? $" in {epochs.Count} epochs"
            : recording.Segments.Count > 1 ? $" in {recording.Segments.Count} stretches with gaps between" : "";
        TextTable.Print(
        [
            ["format", recording.Format + (recording.IsSimulated ? ", simulated" : "")],
            ["start", recording.Start?.ToString("yyyy-MM-dd HH:mm:ss") ?? "unknown"],
            ["length", $"{recording.Segments.Sum(segment => segment.Duration):0.###} s{parts}"],
            ["channels", $"{recording.Channels.Count}"],
            ["events", $"{recording.Events.Count}"],
        ]);
        if (recording.Channels.Count > 0)
        {
            Console.WriteLine();
            var channels = ChannelStatistics.Of(recording, recording.Channels)
                .Zip(ChannelNames.Identify(recording.Channels), Row);
            TextTable.Print([["label", "read as", "kind", "Hz", "unit", "mean", "std", ""], .. channels]);
        }

        PrintCounts("event", recording.Events);
        PrintCounts("trigger", Triggers.StatusChannel(recording) is { } status ? Triggers.Read(recording, status).Changes : []);
        recording.Warnings.ToList().ForEach(Shell.Warn);
    }

    private static string[] Row(ChannelStatistics figures, NamedChannel named)
    {
        static string Figure(double value) => double.IsNaN(value) ? "" : $"{value:G6}";
        var kind = named.Kind == ChannelKind.Other ? "other" : $"{named.Kind}".ToUpperInvariant();
        var channel = figures.Channel;
        return [channel.Label, named.Name, kind, $"{channel.Rate}", channel.Unit, Figure(figures.Mean), Figure(figures.Deviation), figures.Remarks];
    }

    private static void PrintCounts(string heading, IReadOnlyList<Event> events)
    {
        var groups = events.GroupBy(item => item.Label).OrderBy(group => group.Key, NaturalOrder.Instance).ToList();
        if (groups.Count == 0)
        {
            return;
        }

        Console.WriteLine();
        var rows = groups.Take(LabelsShown)
            .Select(group => new[] { group.Key, $"{group.Count()}", $"{group.First().Onset:0.###}" });
        TextTable.Print([[heading, "count", "first at (s)"], .. rows]);
        if (groups.Count > LabelsShown)
        {
            Console.WriteLine($"and {groups.Count - LabelsShown} more labels");
        }
    }
}

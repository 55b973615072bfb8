using System.CommandLine;
using System.Text.Encodings.Web;
using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Datasets.Channels;
using BciPipeline.Formats;
using BciPipeline.Formats.Inspection;

namespace BciPipeline.Cli.Data;

internal static class InspectCommand
{
    private const int LabelsShown = 40;

    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "A recording or an array file of any supported format." };
        var json = new Option<bool>("--json") { Description = "Print one JSON object." };
        var command = new Command("inspect", "Show what a file holds: channels, rates, events and anything odd.") { file, json };
        command.SetAction(parsed =>
        {
            using var recording = RecordingFile.Open(parsed.GetRequiredValue(file));
            if (parsed.GetValue(json))
            {
                Print(RecordingSummary.ToJson(recording));
            }
            else
            {
                Print(recording);
            }

            return ExitCode.Done;
        });
        return command;
    }

    private static void Print(JsonObject json) =>
        Console.WriteLine(json.ToJsonString(new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }));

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
            var channels = ChannelStatistics.Of(recording, recording.Channels).Zip(ChannelNames.Identify(recording.Channels), Row);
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
        var rows = groups.Take(LabelsShown).Select(group => new[] { group.Key, $"{group.Count()}", $"{group.First().Onset:0.###}" });
        TextTable.Print([[heading, "count", "first at (s)"], .. rows]);
        if (groups.Count > LabelsShown)
        {
            Console.WriteLine($"and {groups.Count - LabelsShown} more labels");
        }
    }
}

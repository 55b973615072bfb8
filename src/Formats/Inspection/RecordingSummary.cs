using System.Text.Json.Nodes;

namespace BciPipeline.Formats.Inspection;

/// <summary>A recording as <c>inspect --json</c> prints it: labels, units and figures as the file has them.</summary>
public static class RecordingSummary
{
    private const int EventsShown = 5;

    public static JsonObject ToJson(Recording recording)
    {
        var channels = recording.Channels;
        var json = new JsonObject
        {
            ["format"] = recording.Format,
            ["simulated"] = recording.IsSimulated,
            ["start"] = recording.Start?.ToString("s"),
            ["labels"] = Json.List(channels, channel => channel.Label),
            ["rates_hz"] = Json.List(channels, channel => channel.Rate),
            ["units"] = Json.List(channels, channel => channel.Unit),
            ["samples"] = Json.List(channels, channel => channel.Samples),
            ["channels"] = Json.List(ChannelStatistics.Of(recording, channels), Describe),
            ["event_count"] = recording.Events.Count,
            ["first5_events"] = Json.List(
                recording.Events.Take(EventsShown), item => new JsonArray(Json.Number(item.Onset), Json.Number(item.Duration), item.Label)),
            ["warnings"] = Json.List(recording.Warnings, warning => warning),
        };
        if (recording.StartOffset != 0)
        {
            json["start_offset_s"] = recording.StartOffset;
        }

        if (recording.Epochs is { } epochs)
        {
            json["epochs"] = new JsonObject { ["count"] = epochs.Count, ["samples"] = epochs.Samples, ["start_s"] = Json.Number(epochs.Start) };
        }
        else if (recording.Segments.Count > 1)
        {
            json["segments_s"] = Json.List(recording.Segments, part => new JsonArray(Json.Number(part.Onset), Json.Number(part.Duration)));
        }

        if (Triggers.StatusChannel(recording) is { } status)
        {
            var triggers = Triggers.Read(recording, status);
            json["status"] = new JsonObject
            {
                ["initial"] = triggers.Initial,
                ["count"] = triggers.Changes.Count,
                ["first5"] = Json.List(triggers.Changes.Take(EventsShown), change => new JsonArray(change.Onset, int.Parse(change.Label))),
            };
        }

        return json;
    }

    private static JsonObject Describe(ChannelStatistics statistics) => new()
    {
        ["index"] = statistics.Channel.Index,
        ["first3"] = Json.List(statistics.First, Json.Number),
        ["mean"] = Json.Number(statistics.Mean),
        ["std"] = Json.Number(statistics.Deviation),
        ["nan_count"] = statistics.Missing,
        ["at_digital_limit"] = statistics.AtLimit,
        ["usable"] = statistics.Channel.IsUsable,
    };
}

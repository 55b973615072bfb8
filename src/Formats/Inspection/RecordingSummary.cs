using System.Text.Json.Nodes;
using BciPipeline.Common;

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
            ["labels"] = channels.ToJsonArray(channel => channel.Label),
            ["rates_hz"] = channels.ToJsonArray(channel => channel.Rate),
            ["units"] = channels.ToJsonArray(channel => channel.Unit),
            ["samples"] = channels.ToJsonArray(channel => channel.Samples),
            ["channels"] = ChannelStatistics.Of(recording, channels).ToJsonArray(Describe),
            ["event_count"] = recording.Events.Count,
            ["first5_events"] = recording.Events.Take(EventsShown)
                .ToJsonArray(item => new JsonArray(Json.Number(item.Onset), Json.Number(item.Duration), item.Label)),
            ["warnings"] = recording.Warnings.ToJsonArray(),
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
            json["segments_s"] = recording.Segments.ToJsonArray(
                part => new JsonArray(Json.Number(part.Onset), Json.Number(part.Duration)));
        }

        if (Triggers.StatusChannel(recording) is { } status)
        {
            var triggers = Triggers.Read(recording, status);
            json["status"] = new JsonObject
            {
                ["initial"] = triggers.Initial,
                ["count"] = triggers.Changes.Count,
                ["first5"] = triggers.Changes.Take(EventsShown)
                    .ToJsonArray(change => new JsonArray(change.Onset, int.Parse(change.Label))),
            };
        }

        return json;
    }

    private static JsonObject Describe(ChannelStatistics statistics) => new()
    {
        ["index"] = statistics.Channel.Index,
        ["first3"] = statistics.First.ToJsonArray(Json.Number),
        ["mean"] = Json.Number(statistics.Mean),
        ["std"] = Json.Number(statistics.Deviation),
        ["nan_count"] = statistics.Missing,
        ["at_digital_limit"] = statistics.AtLimit,
        ["usable"] = statistics.Channel.IsUsable,
    };
}

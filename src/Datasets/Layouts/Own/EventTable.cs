using BciPipeline.Formats;
using BciPipeline.Formats.Tables;

namespace BciPipeline.Datasets.Layouts.Own;

/// <summary>Events from a CSV or TSV file, which replace the recording's own.</summary>
internal static class EventTable
{
    /// <summary>The usual names of the onset column, each with what it counts. EEGLAB's "latency" could count anything.</summary>
    private static readonly (string Name, OnsetUnit? Unit)[] OnsetColumns =
    [
        ("onset", OnsetUnit.Seconds), ("onset_s", OnsetUnit.Seconds), ("time", OnsetUnit.Seconds), ("time_s", OnsetUnit.Seconds),
        ("seconds", OnsetUnit.Seconds), ("start", OnsetUnit.Seconds), ("onset_ms", OnsetUnit.Milliseconds),
        ("time_ms", OnsetUnit.Milliseconds), ("sample", OnsetUnit.ZeroBasedSamples), ("latency", null),
    ];

    private static readonly string[] LabelColumns =
        ["trial_type", "label", "class", "condition", "event", "type", "value", "code", "marker", "description"];

    public static Recording ApplyTo(Recording recording, string path, FileDescription description)
    {
        string[] onsetNames = description.OnsetColumn is { } onset ? [onset] : [.. OnsetColumns.Select(column => column.Name)];
        string[] labelNames = description.LabelColumn is { } label ? [label] : LabelColumns;

        // Trials that are already cut need only their labels.
        var table = Table.Read(path, recording.Epochs is null ? onsetNames : labelNames);
        var labels = Labels(table, labelNames);
        if (recording.Epochs is not null && table.Find(onsetNames) is null)
        {
            return recording with { Events = VariableRecording.AtTrialStarts(recording, labels, path) };
        }

        var column = table.Find(onsetNames)!;
        var unit = description.OnsetUnit ?? Array.Find(OnsetColumns, known => known.Name == column) switch
        {
            { Name: null } => OnsetUnit.Seconds,
            var known => known.Unit ?? throw new FileFormatException(
                path, $"its column {column} may count seconds or samples. Set ingest.onset-unit."),
        };
        var rate = recording.Channels.Select(channel => channel.Rate).DefaultIfEmpty().Max();
        var durations = table.Find("duration") is { } lasting ? table.Numbers(lasting) : new double[table.RowCount];

        // Beside a column "sample", as in BIDS, durations are seconds.
        double Duration(double value) => double.IsNaN(value) ? 0 : column == "sample" ? value : Seconds(value) - Seconds(0);
        double Seconds(double value) => FileDescription.Seconds(value, unit, rate);
        var events = table.Numbers(column)
            .Select((time, row) => new Event(Seconds(time), Duration(durations[row]), labels[row])).ToList();
        var skipped = events.RemoveAll(item => double.IsNaN(item.Onset) || item.Label == "");
        string[] warnings = skipped == 0
            ? []
            : [$"Skipped {skipped} of the rows in its event table, for lack of an onset or a label."];
        return recording with { Events = events, Warnings = [.. recording.Warnings, .. warnings] };
    }

    /// <summary>The first of the named columns that is not empty throughout.</summary>
    private static string[] Labels(Table table, string[] names)
    {
        var columns = names.Where(name => table.Find(name) is not null).Select(table.Texts).ToList();
        return columns.Find(cells => cells.Any(cell => cell != "")) ?? columns.FirstOrDefault() ?? throw new FileFormatException(
            table.Path,
            $"it has no column {string.Join(" or ", names)}. Name one of {string.Join(", ", table.Columns)} with ingest.event-file.label.");
    }
}

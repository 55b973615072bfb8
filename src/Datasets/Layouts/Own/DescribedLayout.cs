using BciPipeline.Datasets.Channels;
using BciPipeline.Formats;
using BciPipeline.Formats.Arrays;

namespace BciPipeline.Datasets.Layouts.Own;

/// <summary>Reads a lab's own files: one run each, with every event as a cue of the task that its label names.</summary>
internal abstract class DescribedLayout(FileDescription description) : Layout
{
    protected FileDescription Description => description;

    public override IEnumerable<SourceRun> Read(DataFile file)
    {
        using var plain = description.Variables.Signal is null ? RecordingFile.OpenUnlessArrays(file.Path) : null;
        using var arrays = plain is null ? ArrayFile.Open(file.Path) : null;
        var variables = arrays is null ? null : new VariableRecording(arrays, description);
        var recording = variables?.Open()
            ?? (description.ChannelNames.Count > 0 ? plain!.Relabelled(description.ChannelNames) : plain!);
        recording = WithEvents(recording, file, variables);

        // Events that only mark a break are no cues, and one without a label cues nothing.
        var cues = recording.Cues(label => label.Trim() is "" or Event.Boundary ? null : Classes.Normalise(label));
        var run = new SourceRun(file.Session!, file.Run!.Value, recording, cues);
        yield return variables is null ? run : run with { Channels = variables.Identify(recording) };
    }

    /// <summary>
    /// Keeps the files' own run numbers where they tell a session's files apart, and else counts them in name order.
    /// </summary>
    protected static IEnumerable<DataFile> Numbered(IEnumerable<DataFile> files) =>
        files.GroupBy(file => (file.Subject, file.Session)).SelectMany(session =>
            session.Select(file => file.Run).OfType<int>().Distinct().Count() == session.Count()
                ? session
                : session.Select((file, index) => file with { Run = index + 1 }));

    private Recording WithEvents(Recording recording, DataFile file, VariableRecording? variables)
    {
        var trigger = description.TriggerChannel is { } name ? TriggerChannel(recording, name) : null;
        var own = trigger is null
            ? variables?.Events(recording, file.EventFile) ?? recording.Events
            : TriggerEvents(recording, trigger);

        // A table that merely shares the recording's name may hold anything, so it counts only where there are no other events.
        var isNamesake = description.EventPattern is null
            && Path.GetFileNameWithoutExtension(file.EventFile) == Path.GetFileNameWithoutExtension(file.Path);
        if (file.EventFile is { } table && !(isNamesake && own.Count > 0) && variables?.ReadsEventFile != true)
        {
            return EventTable.ApplyTo(recording, table, description);
        }

        return recording with
        {
            Events = trigger is null && Triggers.StatusChannel(recording) is { } status ? TriggerEvents(recording, status) : own,
        };
    }

    private IReadOnlyList<Event> TriggerEvents(Recording recording, Channel channel) =>
        [.. recording.Events, .. Triggers.Read(recording, channel, description.TriggerMask).Changes];

    private static Channel TriggerChannel(Recording recording, string name) =>
        Triggers.StatusChannel(recording) is { } status && ChannelNames.Same(status.Label, name)
            ? status
            : recording.Channels.FirstOrDefault(channel => ChannelNames.Same(channel.Label, name)) ?? throw new FileFormatException(
                recording.Path,
                $"there is no trigger channel {name}. It has {string.Join(", ", recording.Channels.Select(channel => channel.Label))}.");
}

using BciPipeline.Formats;

namespace BciPipeline.Datasets.Layouts;

internal static class EventCues
{
    /// <summary>A cue for each event whose label <paramref name="task"/> translates.</summary>
    public static List<TaskCue> Cues(this Recording recording, Func<string, string?> task)
    {
        var cues = new List<TaskCue>();
        foreach (var item in recording.Events)
        {
            if (task(item.Label) is { } name)
            {
                cues.Add(new(item.Onset, item.Duration, name));
            }
        }

        return cues;
    }
}

using BciPipeline.Formats;
using BciPipeline.Formats.Arrays;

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

    /// <summary>Cues of 4 s from a variable of samples, counted from 1, and one of labels.</summary>
    public static List<TaskCue> Cues(
        this ArrayFile file, string samplesVariable, string labelsVariable, double rate, Func<double, string> task)
    {
        var (samples, labels) = (file.Numbers(samplesVariable), file.Numbers(labelsVariable));
        return samples.Length == labels.Length && samples.All(double.IsFinite)
            ? [.. samples.Zip(labels, (sample, label) => new TaskCue((sample - 1) / rate, 4, task(label)))]
            : throw new FileFormatException(
                file.Path, $"{samplesVariable} does not give a sample for each of the {labels.Length} labels in {labelsVariable}.");
    }

    /// <summary>The task of a label that counts from 1.</summary>
    public static string Numbered(this string[] tasks, double label, string path) =>
        double.IsInteger(label) && label >= 1 && label <= tasks.Length
        ? tasks[(int)label - 1]
        : throw new FileFormatException(path, $"a trial has the label {label}, which this dataset does not use.");
}

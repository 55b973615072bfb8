using BciPipeline.Datasets;
using BciPipeline.Datasets.Channels;
using BciPipeline.Engine.Manifests;

namespace BciPipeline.Stages.Ingest;

/// <summary>What a file's selected runs hold, short of their samples.</summary>
/// <param name="Tasks">All that the runs cue, whether or not a class takes them.</param>
internal sealed record FileSurvey(
    IReadOnlyList<Run> Runs, IReadOnlyList<string> Tasks, IReadOnlyList<string> Warnings, bool IsSimulated)
{
    /// <summary>Whether making it took reading the whole signal, so that it is worth keeping.</summary>
    public bool WasCostly { get; private init; }

    public static FileSurvey Of(Dataset dataset, DataFile file, Settings settings)
    {
        var (runs, tasks, warnings) = (new List<Run>(), new List<string>(), new List<string>());
        var (isSimulated, wasCostly) = (false, false);
        foreach (var source in dataset.Read(file))
        {
            warnings.AddRange(source.Recording.Warnings);
            runs.Add(Describe(source, new RunSignal(source, IngestSettings.Channels(settings), warnings.Add), settings));
            tasks.AddRange(source.Cues.Select(cue => cue.Task));
            isSimulated |= source.Recording.IsSimulated;
            wasCostly |= !source.Recording.Format.StartsWith("EDF", StringComparison.Ordinal)
                || settings.Has(OwnFileSettings.TriggerChannel);
            if (source.Cues.Count > 0 && source.Recording.Segments is [.., var last]
                && source.Cues.All(cue => cue.Onset < 0 || cue.Onset > last.Onset + last.Duration))
            {
                warnings.Add("All its events lie outside the signal, so no trial can be cut. If they are not in seconds, "
                    + "set ingest.onset-unit.");
            }
        }

        return new(runs, [.. tasks.Distinct()], [.. warnings.Distinct()], isSimulated) { WasCostly = wasCostly };
    }

    private static Run Describe(SourceRun source, RunSignal signal, Settings settings)
    {
        var ends = signal.SegmentEnds(signal.Rate);
        var role = source.Split switch { Split.Calibration => RunRole.Calibration, Split.Test => RunRole.Test, _ => RunRole.Unspecified };
        return new(
            source.Session,
            $"{source.Number}",
            role,
            signal.Rate,
            [.. signal.Channels.Zip(signal.FindMissing(), (channel, missing) =>
                new RunChannel(channel.Name, channel.Kind == ChannelKind.Eeg, channel.Kind == ChannelKind.Eog)
                {
                    Missing = missing,
                    Position = channel.Source.Position,
                })],
            [.. source.Recording.Segments.Select((segment, i) => new Stretch(segment.Onset, ends[i] - (i == 0 ? 0 : ends[i - 1])))],
            CuesOfClasses(source.Cues, settings))
        {
            Events = settings.Get(IngestSettings.KeepEvents) ? source.Recording.Events : [],
        };
    }

    private static List<Cue> CuesOfClasses(IReadOnlyList<TaskCue> cues, Settings settings)
    {
        var classes = settings.Get(IngestSettings.Classes).ToList();
        var classOf = new Dictionary<string, int>();
        foreach (var task in cues.Select(cue => cue.Task).Distinct())
        {
            var takers = classes.FindAll(name => Classes.Includes(name, task));
            classOf[task] = takers.Count <= 1 ? classes.FindIndex(takers.Contains) : throw settings.Error(
                IngestSettings.Classes,
                $"trials of {task} belong to both {takers[0]} and {takers[1]}. Choose classes that do not overlap.");
        }

        return [.. cues.Where(cue => classOf[cue.Task] >= 0)
            .Select(cue => new Cue(cue.Onset, cue.Duration, classOf[cue.Task], cue.IsFlagged))];
    }
}

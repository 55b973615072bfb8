using BciPipeline.Datasets.Layouts.Public;
using BciPipeline.Formats;
using BciPipeline.Formats.Arrays;
using static BciPipeline.Datasets.Simulation.SubjectWriter;

namespace BciPipeline.Datasets.Simulation;

/// <summary>
/// Imitates both releases of the Graz sets, with their eye-movement block, rejected trials and gaps between runs.
/// </summary>
internal static class GrazWriters
{
    private const int UsualRate = 250, GapSamples = 100, EyeBlockSeconds = 2;

    /// <summary>The trial of each session that is marked as rejected, counted from 0.</summary>
    private const int RejectedTrial = 1;

    public static void Gdf(SubjectWriter subject, GrazStudy study)
    {
        for (var session = 1; session <= study.Sessions; session++)
        {
            var (runs, isTest) = (Runs(subject, study, session), study.SplitOf(session) == Split.Test);
            var joined = Join([EyeBlock(runs[0]), .. runs]);
            var cues = Imagery(joined).FindAll(item => item.Label != $"{GrazStudy.NewRun}");
            var events = joined.Events.Where(item => item.Label == $"{GrazStudy.NewRun}").ToList();
            foreach (var (trial, cue) in cues.Index())
            {
                var start = new Event(cue.Onset - study.CueSeconds, 7.5, $"{GrazStudy.TrialStart}");
                var code = isTest ? GrazStudy.HiddenCue : GrazStudy.FirstCue + Array.IndexOf(study.Tasks, cue.Label);
                events.AddRange([
                    start, .. trial == RejectedTrial ? [start with { Label = $"{GrazStudy.Rejected}" }] : Array.Empty<Event>(),
                    new(cue.Onset, 1.25, $"{code}")]);
            }

            var stem = $"{study.Letter}{subject.Number:00}{(study.NumbersSessions ? $"{session:00}" : "")}{(isTest ? 'E' : 'T')}";
            subject.SaveGdf($"{stem}.gdf", joined with { Labels = [.. study.Labels.Select(HeaderLabel)], Events = events });
            subject.SaveMat(
                $"true_labels/{stem}.mat", (GrazStudy.LabelVariable, Column(cues, cue => Array.IndexOf(study.Tasks, cue.Label) + 1)));
        }
    }

    public static void Mat(SubjectWriter subject, GrazStudy study)
    {
        foreach (var sessions in Enumerable.Range(1, study.Sessions).GroupBy(study.SplitOf))
        {
            var cells = new List<ArrayValue>();
            foreach (var runs in sessions.Select(session => Runs(subject, study, session)))
            {
                cells.AddRange(study.NumbersSessions
                    ? [Cell(Join(runs, gap: 0), study, RejectedTrial)]
                    : [Cell(EyeBlock(runs[0]), study, -1),
                        .. runs.Select((run, index) => Cell(run, study, index == 0 ? RejectedTrial : -1))]);
            }

            subject.SaveMat(
                $"{study.Letter}{subject.Number:00}{(sessions.Key == Split.Test ? 'E' : 'T')}.mat", ("data", new CellArray(cells)));
        }
    }

    private static List<Signals> Runs(SubjectWriter subject, GrazStudy study, int session) =>
        [.. Enumerable.Range(1, subject.Settings.Runs).Select(run => subject.Record(study.Labels, UsualRate, session, run, study.Tasks))];

    private static Signals EyeBlock(Signals run) =>
        run with
        {
            Microvolts = [.. run.Microvolts.Select(channel => channel[^(EyeBlockSeconds * (int)run.Rate)..])],
            Events = [],
        };

    /// <summary>Most labels in the competition's headers name no site.</summary>
    private static string HeaderLabel(string name) =>
        name is "Fz" or "C3" or "Cz" or "C4" or "Pz" ? $"EEG-{name}" : name.StartsWith(
            "EOG", StringComparison.Ordinal) ? name : "EEG";

    /// <summary>
    /// Lays runs end to end. With a gap, each is announced by an event, and all but the first open with missing samples.
    /// </summary>
    private static Signals Join(List<Signals> runs, int gap = GapSamples)
    {
        var total = runs.Sum(run => run.Samples + gap) - gap;
        var (joined, events, start) =
            (runs[0].Labels.Select(_ => Enumerable.Repeat(float.NaN, total).ToArray()).ToArray(), new List<Event>(), 0);
        foreach (var run in runs)
        {
            events.AddRange(gap > 0 ? [new(Math.Max(0, start - gap) / run.Rate, 0, $"{GrazStudy.NewRun}")] : []);
            events.AddRange(run.Events.Select(item => item with { Onset = item.Onset + (start / run.Rate) }));
            foreach (var (channel, target) in run.Microvolts.Zip(joined))
            {
                channel.CopyTo(target, start);
            }

            start += run.Samples + gap;
        }

        return runs[0] with { Microvolts = joined, Events = events };
    }

    private static StructArray Cell(Signals run, GrazStudy study, int rejected) => new(
        ("X", Columns(run)),
        ("trial", Column(Imagery(run), cue => Math.Round((cue.Onset - study.CueSeconds) * run.Rate) + 1)),
        ("y", Column(Imagery(run), cue => Array.IndexOf(study.Tasks, cue.Label) + 1)),
        ("fs", NumberArray.Of(run.Rate)),
        ("classes", CellArray.Of(study.Tasks.Select(task => task.Replace('_', ' ')))),
        ("artifacts", Column(Imagery(run).Index(), trial => trial.Index == rejected ? 1 : 0)));
}

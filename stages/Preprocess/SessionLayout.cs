using BciPipeline.Decoding.Coadaptive;
using BciPipeline.Engine.Manifests;
using BciPipeline.Numerics.Signal;
using BciPipeline.Stages.Ingest;

namespace BciPipeline.Stages.Preprocess;

/// <summary>
/// One session as continuous runs, in which a gap in time is a stretch of missing samples. A trial lasts as long as its cue
/// says, or if that says nothing until the next cue, and never beyond the next cue or the end of the run.
/// </summary>
internal sealed class SessionLayout
{
    /// <summary>Longer gaps are shortened to this many seconds, which no filter or trial spans.</summary>
    private const double LongestGap = 60;

    private readonly int[] _indices;
    private readonly double _rate;

    /// <param name="runs">All of the subject's.</param>
    /// <param name="settings">With the rate settled.</param>
    /// <param name="step">Seconds between ticks.</param>
    public SessionLayout(IReadOnlyList<Run> runs, string session, Settings settings, double step)
    {
        _indices = [.. Enumerable.Range(0, runs.Count).Where(run => runs[run].Session == session)];
        (Runs, _rate) = (Array.ConvertAll(_indices, run => runs[run]), settings.Get(PreprocessSettings.Rate));
        FirstTrial = runs.Take(_indices[0]).Sum(run => run.Cues.Count);
        Timeline = new(_rate, step, [.. Runs.Select(Spans)]);
    }

    public IReadOnlyList<Run> Runs { get; }

    /// <summary>How many of the subject's cues come before this session.</summary>
    public int FirstTrial { get; }

    public Timeline Timeline { get; }

    public int[] Own(Labels labels) => labels.Values[FirstTrial..(FirstTrial + Timeline.Trials.Count)];

    /// <summary>The preprocessed signal of the session's run <paramref name="run"/>.</summary>
    public SignalBlock Signal(RunSignals signals, int run)
    {
        var (stored, parts) = (signals.Preprocessed(_indices[run]), Parts(Runs[run]));
        if (parts is [{ Start: 0 }])
        {
            return stored;
        }

        var (signal, read) = (new SignalBlock(stored.Channels, parts[^1].End), 0);
        signal.Fill(float.NaN);
        foreach (var (_, start, end) in parts)
        {
            stored.Slice(read, end - start).CopyTo(signal.Slice(start, end - start));
            read += end - start;
        }

        return signal;
    }

    private List<(double Onset, int Start, int End)> Parts(Run run)
    {
        var (up, down) = Resampler.Ratio(run.Rate, _rate);
        var (parts, time, end) = (new List<(double, int, int)>(), 0.0, 0);
        foreach (var (onset, samples) in run.Stretches)
        {
            var start = end + Math.Max(parts.Count == 0 ? 0 : 1, (int)Math.Round(Math.Min(onset - time, LongestGap) * _rate));
            (time, end) = (onset + (samples / run.Rate), start + (int)Math.Ceiling((double)samples * up / down));
            parts.Add((onset, start, end));
        }

        return parts;
    }

    private IEnumerable<(int Start, int End)> Spans(Run run)
    {
        var parts = Parts(run);
        foreach (var (i, cue) in run.Cues.Index())
        {
            var next = i + 1 < run.Cues.Count ? run.Cues[i + 1].Onset : double.PositiveInfinity;
            yield return (Place(cue.Onset), Place(cue.Duration > 0 ? Math.Min(cue.Onset + cue.Duration, next) : next));
        }

        int Place(double time)
        {
            var part = Math.Max(0, parts.FindLastIndex(each => each.Onset <= time));
            var limit = part + 1 < parts.Count ? parts[part + 1].Start : parts[part].End;
            return (int)Math.Clamp(parts[part].Start + Math.Round((time - parts[part].Onset) * _rate), 0, limit);
        }
    }
}

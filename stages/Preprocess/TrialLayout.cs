using BciPipeline.Engine.Manifests;
using BciPipeline.Numerics.Signal;
using BciPipeline.Stages.Ingest;
using static BciPipeline.Stages.Preprocess.PreprocessSettings;

namespace BciPipeline.Stages.Preprocess;

/// <summary>Where a trial lies. It says nothing of its class.</summary>
/// <param name="Run">An index into the subject's runs.</param>
/// <param name="Cue">An index into that run's cues.</param>
/// <param name="Start">Its first sample in the run's preprocessed signal, whose stretches lie end to end.</param>
public sealed record TrialPlace(int Run, int Cue, int Start);

/// <summary>Decides from headers alone which cues give trials, so that planning, trials and labels agree.</summary>
public sealed class TrialLayout
{
    private readonly List<TrialPlace> _places = [];
    private readonly List<string> _dropped = [];

    /// <param name="settings">Those of <see cref="OfLayout"/>, with channels and rate settled.</param>
    public TrialLayout(IReadOnlyList<Run> runs, Settings settings)
    {
        var (rate, start, end) = (settings.Get(Rate), settings.Get(WindowStart), settings.Get(WindowEnd));
        Samples = (int)Math.Round((end - start) * rate);
        if (Samples < 2)
        {
            throw settings.Error(settings.IsGiven(WindowEnd) ? WindowEnd : WindowStart,
                $"the window from {start} to {end} s holds no signal at {rate} Hz. {WindowEnd} must lie after {WindowStart}.");
        }

        for (var run = 0; run < runs.Count; run++)
        {
            for (var cue = 0; cue < runs[run].Cues.Count; cue++)
            {
                var (first, fault) = runs[run].Cues[cue].IsFlagged && settings.Get(RejectFlagged)
                    ? (0, "flagged as an artefact")
                    : Locate(runs[run], runs[run].Cues[cue].Onset, (int)Math.Round(start * rate), settings);
                if (fault is null)
                {
                    _places.Add(new(run, cue, first));
                }
                else
                {
                    _dropped.Add(fault);
                }
            }
        }
    }

    /// <summary>The length of every trial.</summary>
    public int Samples { get; }

    /// <summary>In time order.</summary>
    public IReadOnlyList<TrialPlace> Places => _places;

    /// <summary>A sentence for each reason why trials were dropped, with their number.</summary>
    public IEnumerable<string> Losses => _dropped.GroupBy(fault => fault)
        .Select(faults => $"Dropped {(faults.Count() == 1 ? "1 trial" : $"{faults.Count()} trials")} {faults.Key}.");

    public int[] Classes(IReadOnlyList<Run> runs) => [.. _places.Select(place => runs[place.Run].Cues[place.Cue].Class)];

    /// <summary>Onset and offset are rounded apart, halves to even, so that every trial lies alike about its cue.</summary>
    private (int First, string? Fault) Locate(Run run, double onset, int offset, Settings settings)
    {
        var (up, down) = Resampler.Ratio(run.Rate, settings.Get(Rate));
        var (read, written, fault) = (0, 0, "starting before the recording");
        foreach (var stretch in run.Stretches)
        {
            var first = Math.Round((onset - stretch.Onset) * (run.Rate * up / down)) + offset;
            if (first >= 0 && first + Samples <= Resampled(stretch.Samples))
            {
                var spoilt = run.Channels.FirstOrDefault(channel => channel.Missing.Any(span => Touches(span, first))
                    && settings.Get(Channels).Contains(channel.Name));
                return (written + (int)first, spoilt is null ? null : $"with samples missing, as in channel {spoilt.Name}");
            }

            if (first >= 0)
            {
                fault = stretch == run.Stretches[^1] ? "running past the end of the recording" : "reaching into a gap";
            }

            (read, written) = (read + stretch.Samples, written + Resampled(stretch.Samples));
        }

        return (0, fault);

        int Resampled(int samples) => (int)Math.Ceiling((double)samples * up / down);

        bool Touches((int Start, int Samples) span, double first) =>
            Resampled(span.Start - read) < first + Samples && Resampled(span.Start + span.Samples - read) > first;
    }
}

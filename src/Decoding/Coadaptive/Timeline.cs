namespace BciPipeline.Decoding.Coadaptive;

/// <summary>A trial's place in its run, in samples. It says nothing of its class.</summary>
/// <param name="FirstTick">How many ticks of the session come before it.</param>
/// <param name="TickEnds">For each of its ticks, the samples of the run that have arrived by then.</param>
public sealed record TimedTrial(int Run, int Start, int End, int FirstTick, int[] TickEnds)
{
    public IEnumerable<int> Ticks => Enumerable.Range(FirstTick, TickEnds.Length);
}

/// <summary>
/// The trials of a session, and the ticks at which the decoder decides. Ticks come at a steady pace from the start of each run,
/// and belong to the trial in which their window ends.
/// </summary>
public sealed class Timeline
{
    /// <param name="step">Seconds between ticks.</param>
    /// <param name="runs">The first sample of each trial and the one after its last, in time order.</param>
    public Timeline(double rate, double step, IReadOnlyList<IEnumerable<(int Start, int End)>> runs)
    {
        (Rate, Step, Runs) = (rate, step, runs.Count);
        List<TimedTrial> trials = [];
        foreach (var (run, spans) in runs.Index())
        {
            foreach (var (start, end) in spans)
            {
                int[] ends = [.. Enumerable.Range((int)(start / (step * rate)), (int)((end - start) / (step * rate)) + 3)
                    .Select(tick => (int)Math.Round(tick * step * rate)).Where(sample => sample > start && sample <= end)];
                trials.Add(new(run, start, end, Ticks, ends));
                Ticks += ends.Length;
            }
        }

        Trials = trials;
    }

    public double Rate { get; }

    public double Step { get; }

    public int Runs { get; }

    public int Ticks { get; }

    public IReadOnlyList<TimedTrial> Trials { get; }

    public double Duration(TimedTrial trial) => (trial.End - trial.Start) / Rate;

    /// <summary>The seconds from a trial's onset to each of its ticks.</summary>
    public double[] Times(TimedTrial trial) => Array.ConvertAll(trial.TickEnds, end => (end - trial.Start) / Rate);

    /// <summary>
    /// The indices of the trials in the runs from <paramref name="first"/> up to but without <paramref name="end"/>.
    /// </summary>
    public int[] TrialsIn(int first, int end) =>
        [.. Enumerable.Range(0, Trials.Count).Where(trial => Trials[trial].Run >= first && Trials[trial].Run < end)];
}

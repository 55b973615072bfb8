namespace BciPipeline.Decoding.Coadaptive;

/// <summary>
/// The part of each trial that the decoder learns from, in seconds. The defaults are those of Cunha et al. (2021).
/// </summary>
public sealed record TrainingIntervals
{
    /// <summary>From the onset of an imagery trial. Its start allows for the user's reaction.</summary>
    public (double Start, double End) Imagery { get; init; } = (1, 4);

    /// <summary>From the end of a rest trial.</summary>
    public (double Start, double End) Rest { get; init; } = (-5, -2);

    /// <summary>The length of the window behind each feature vector.</summary>
    public double Window { get; init; } = 1;

    /// <summary>
    /// The interval from a trial's onset. In a short trial it moves later until it allows for the user's reaction, is cut at the
    /// trial's end, and reaches back again only as far as one window needs.
    /// </summary>
    public (double Start, double End) In(int label, double duration, double step)
    {
        var (start, length) = label == Tasks.Imagery
            ? (Imagery.Start, Imagery.End - Imagery.Start)
            : (Math.Max(duration + Rest.Start, Imagery.Start), Rest.End - Rest.Start);
        return (Math.Max(0, Math.Min(start, duration - Window - step)), Math.Min(start + length, duration));
    }

    /// <summary>
    /// The indices of the <paramref name="times"/>, from a trial's onset, at which a window ends wholly inside.
    /// </summary>
    public IEnumerable<int> Select(IReadOnlyList<double> times, int label, double duration, double step)
    {
        const double slack = 1e-9;
        var (start, end) = In(label, duration, step);
        return Enumerable.Range(0, times.Count).Where(i => times[i] - Window >= start - slack && times[i] <= end + slack);
    }
}

/// <summary>The two labels of coadaptive training.</summary>
public static class Tasks
{
    public const int Rest = 0;
    public const int Imagery = 1;
}

using BciPipeline.Stages.Ingest;

namespace BciPipeline.Stages.Preprocess;

/// <summary>Where things lie in a run's stored signal, worked out from its header.</summary>
internal static class RunTiming
{
    /// <summary>The header of the run that <paramref name="chain"/> makes of this one.</summary>
    public static Run After(this Run run, SignalChain chain)
    {
        var channels = chain.ChannelNames.Select(name => run.Channels.First(channel => channel.Name == name)).ToList();
        List<(int Start, int Samples)> missing =
        [
            .. channels.SelectMany(channel => channel.Missing).Distinct().Order()
                .Select(span => (Moved(span.Start), Moved(span.Start + span.Samples) - Moved(span.Start))),
        ];
        return run with
        {
            Rate = chain.OutputRate,
            Channels = channels.ConvertAll(channel => channel with { Missing = missing }),
            Stretches = [.. run.Stretches.Select(stretch => stretch with { Samples = (int)chain.Length(stretch.Samples) })],
        };

        int Moved(int sample) =>
            run.Stored().Sum(part => (int)chain.Length(Math.Clamp(sample - part.Start, 0, part.Stretch.Samples)));
    }

    /// <summary>Each stretch with its first sample.</summary>
    public static IEnumerable<(Stretch Stretch, int Start)> Stored(this Run run)
    {
        var start = 0;
        foreach (var stretch in run.Stretches)
        {
            yield return (stretch, start);
            start += stretch.Samples;
        }
    }

    /// <summary>
    /// The samples of a period, cut off at the end of its stretch. Null if under a second is left or any is missing.
    /// </summary>
    public static (int Start, int Samples)? Locate(this Run run, double onset, double seconds)
    {
        foreach (var (stretch, start) in run.Stored())
        {
            var first = Math.Round((onset - stretch.Onset) * run.Rate);
            var count = Math.Min(Math.Round(seconds * run.Rate), stretch.Samples - first);
            if (first >= 0 && count >= Math.Max(2, run.Rate))
            {
                var isWhole = run.Channels.SelectMany(channel => channel.Missing)
                    .All(span => span.Start >= start + first + count || span.Start + span.Samples <= start + first);
                return isWhole ? (start + (int)first, (int)count) : null;
            }
        }

        return null;
    }
}

using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Coadaptive;

/// <summary>What a session's spectra show.</summary>
/// <param name="Fisher">Runs × (channels × frequencies): how well each log density tells imagery from rest.</param>
/// <param name="Times">The centres of the maps' windows, in seconds from the onset of imagery.</param>
/// <param name="Changes">
/// (Channels × times) × frequencies: (P − P_ref) / P_ref of the power averaged over imagery trials (Pfurtscheller and Lopes da
/// Silva 1999). Desynchronisation is negative.
/// </param>
public sealed record Spectra(Matrix Fisher, double[] Times, double[] Frequencies, Matrix Changes)
{
    /// <summary>The share of a run's <paramref name="best"/> features that were among the best of the run before.</summary>
    public double Stability(int run, int best)
    {
        var (before, now) = (Best(run - 1, best), Best(run, best));
        return before.Length == 0 || now.Length == 0
            ? double.NaN
            : (double)before.Intersect(now).Count() / Math.Max(before.Length, now.Length);
    }

    public double Change(int channel, int time, int frequency) => Changes[(channel * Times.Length) + time, frequency];

    /// <summary>A channel's mean change during imagery in a band.</summary>
    public double MeanChange(int channel, double low, double high) => Enumerable.Range(0, Times.Length).Where(t => Times[t] >= 0)
        .SelectMany(t => Enumerable.Range(0, Frequencies.Length).Where(f => Frequencies[f] >= low && Frequencies[f] <= high)
            .Select(f => Change(channel, t, f)))
        .Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();

    private int[] Best(int run, int count) =>
    [
        .. Enumerable.Range(0, Fisher.Columns).Where(j => double.IsFinite(Fisher[run, j]))
            .OrderByDescending(j => Fisher[run, j]).Take(count),
    ];
}

using BciPipeline.Common;

namespace BciPipeline.Networks;

/// <summary>
/// Real-time adaptive pooling (Wimpff et al. 2024): the last pooling is one window long and moves by one update,
/// so a network gives a decision for every window of its input.
/// </summary>
/// <param name="UpdateRate">Windows per second.</param>
public sealed record Rap(double WindowSeconds, double UpdateRate)
{
    /// <summary>A window and an update must each be a whole number of samples after the earlier pooling.</summary>
    internal void Validate(Architecture architecture, double rate)
    {
        if (!(WindowSeconds > 0 && UpdateRate > 0 && double.IsFinite(WindowSeconds * UpdateRate)))
        {
            throw new InputException($"The window ({WindowSeconds} s) and the update rate ({UpdateRate} Hz) must be positive.");
        }

        var pooled = rate / architecture.Downsampling;
        var cause = $"{architecture.Name} at {rate} Hz pools its windows from {pooled} values a second";
        if (!IsWhole(pooled / UpdateRate))
        {
            var updates = Near(pooled / UpdateRate, steps => Math.Round(pooled / steps, 3) == pooled / steps);
            var rates = Near(pooled / UpdateRate, steps => IsWhole(steps * UpdateRate * WindowSeconds));
            throw new InputException(
                $"{cause}, which is no multiple of the update rate, {UpdateRate} Hz. "
                + $"Update at {Either(updates.Select(steps => pooled / steps))} Hz, "
                + $"or resample to {Either(rates.Select(steps => steps * UpdateRate * architecture.Downsampling))} Hz.");
        }

        if (!IsWhole(pooled * WindowSeconds))
        {
            throw new InputException(
                $"{cause}, and a window of {WindowSeconds} s holds no whole number of them. "
                + $"Use a window of {Either(Near(pooled * WindowSeconds, _ => true).Select(steps => steps / pooled))} s.");
        }
    }

    private static bool IsWhole(double value) => value > 0.5 && Math.Abs(value - Math.Round(value)) < 1e-6;

    /// <summary>The whole numbers next below and above a value, preferring those that are convenient.</summary>
    private static IEnumerable<double> Near(double value, Func<double, bool> convenient)
    {
        foreach (var (start, step) in new[] { (Math.Floor(value), -1), (Math.Ceiling(value), 1) })
        {
            if (start >= 1)
            {
                var candidates = Enumerable.Range(0, 32).Select(i => start + (i * step)).Where(whole => whole >= 1);
                yield return candidates.FirstOrDefault(convenient, start);
            }
        }
    }

    private static string Either(IEnumerable<double> values) =>
        string.Join(" or ", values.Order().Select(value => $"{value:G10}"));
}

using MathNet.Numerics.Distributions;

namespace BciPipeline.Numerics.Statistics;

public static class Chance
{
    /// <summary>
    /// The accuracy that guessing exceeds with probability at most <paramref name="alpha"/>: the 1 − α quantile of
    /// Binomial(trials, guessRate), over the trials (Combrisson and Jerbi 2015). A score must lie above it to count.
    /// </summary>
    public static double Threshold(int trials, double guessRate, double alpha = 0.05)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(trials);
        var (low, high) = (0, trials);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = Binomial.CDF(guessRate, trials, middle) >= 1 - alpha ? (low, middle) : (middle + 1, high);
        }

        return (double)low / trials;
    }
}

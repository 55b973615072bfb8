namespace BciPipeline.Numerics.Statistics;

/// <summary>Summaries of one sample. Each is NaN where the sample is too small to have it.</summary>
public static class Descriptive
{
    public static double Mean(ReadOnlySpan<double> x)
    {
        // Summed in order, so that the last digit does not depend on the processor's vector width.
        var sum = 0.0;
        foreach (var value in x)
        {
            sum += value;
        }

        return sum / x.Length;
    }

    /// <summary>√(Σ(xᵢ − x̄)² / (n − 1)).</summary>
    public static double StandardDeviation(ReadOnlySpan<double> x)
    {
        var (mean, squares) = (Mean(x), 0.0);
        foreach (var value in x)
        {
            squares += (value - mean) * (value - mean);
        }

        return x.Length < 2 ? double.NaN : Math.Sqrt(squares / (x.Length - 1));
    }

    /// <summary>Linear between order statistics, as in NumPy: definition 7 of Hyndman and Fan (1996).</summary>
    public static double Quantile(ReadOnlySpan<double> x, double probability)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(probability);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(probability, 1);
        var sorted = x.ToArray();
        Array.Sort(sorted);
        if (sorted.Length == 0 || double.IsNaN(sorted[0]))
        {
            return double.NaN;
        }

        var position = probability * (sorted.Length - 1);
        var below = (int)position;
        return position == below ? sorted[below] : sorted[below] + (position - below) * (sorted[below + 1] - sorted[below]);
    }

    public static double Median(ReadOnlySpan<double> x) => Quantile(x, 0.5);
}

using MathNet.Numerics.Distributions;

namespace BciPipeline.Numerics.Statistics;

/// <summary>The mean of a sample, with its spread and its confidence interval. The last three are NaN below two values.</summary>
public readonly record struct Estimate(int Count, double Mean, double StandardDeviation, double Low, double High)
{
    /// <summary>
    /// x̄ ± t·s/√n, where t is the (1 + level)/2 quantile of Student's distribution on n − 1 degrees of freedom.
    /// </summary>
    public static Estimate Of(ReadOnlySpan<double> x, double level = 0.95)
    {
        var (mean, deviation) = (Descriptive.Mean(x), Descriptive.StandardDeviation(x));
        var margin = x.Length < 2 ? double.NaN : CriticalValue(x.Length - 1, level) * deviation / Math.Sqrt(x.Length);
        return new(x.Length, mean, deviation, mean - margin, mean + margin);
    }

    // The quantile is a root search, and a study asks for the same one hundreds of times.
    private static Critical? Latest;

    private static double CriticalValue(int freedom, double level)
    {
        var known = Latest;
        if (known is null || known.Freedom != freedom || known.Level != level)
        {
            Latest = known = new(freedom, level, StudentT.InvCDF(0, 1, freedom, (1 + level) / 2));
        }

        return known.Value;
    }

    private sealed record Critical(int Freedom, double Level, double Value);
}

using MathNet.Numerics.Distributions;

namespace BciPipeline.Numerics.Statistics;

/// <summary>What a test looks for: any difference, or the first sample above or below the second.</summary>
public enum Alternative
{
    TwoSided,
    Greater,
    Less,
}

/// <summary>A test statistic and its p-value. Both are NaN where there are too few values to test.</summary>
public readonly record struct Significance(double Statistic, double P)
{
    internal static Significance Untestable => new(double.NaN, double.NaN);

    internal static Significance FromTails(double statistic, double lower, double upper, Alternative alternative) =>
        new(statistic, alternative switch
        {
            Alternative.Greater => upper,
            Alternative.Less => lower,
            _ => Math.Min(1, 2 * Math.Min(lower, upper)),
        });

    internal static Significance FromStudent(double statistic, double t, int freedom, Alternative alternative) =>
        double.IsNaN(t)
            ? Untestable
            : FromTails(statistic, StudentT.CDF(0, 1, freedom, t), StudentT.CDF(0, 1, freedom, -t), alternative);
}

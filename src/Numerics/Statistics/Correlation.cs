namespace BciPipeline.Numerics.Statistics;

public static class Correlation
{
    /// <summary>r = Σ(x − x̄)(y − ȳ) / √(Σ(x − x̄)² Σ(y − ȳ)²); NaN if either sample is constant.</summary>
    public static double Pearson(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(y.Length, x.Length);
        if (x.IsEmpty || !x.ContainsAnyExcept(x[0]) || !y.ContainsAnyExcept(y[0]))
        {
            return double.NaN;
        }

        var (meanX, meanY) = (Descriptive.Mean(x), Descriptive.Mean(y));
        double xy = 0, xx = 0, yy = 0;
        for (var i = 0; i < x.Length; i++)
        {
            var (dx, dy) = (x[i] - meanX, y[i] - meanY);
            xy += dx * dy;
            xx += dx * dx;
            yy += dy * dy;
        }

        return Math.Clamp(xy / (Math.Sqrt(xx) * Math.Sqrt(yy)), -1, 1);
    }

    /// <summary>Pearson's r as the statistic, with p from t = r·√((n − 2)/(1 − r²)) on n − 2 degrees of freedom.</summary>
    public static Significance Test(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, Alternative alternative = Alternative.TwoSided)
    {
        var r = Pearson(x, y);
        return x.Length < 3
            ? Significance.Untestable
            : Significance.FromStudent(r, r * Math.Sqrt((x.Length - 2) / (1 - r * r)), x.Length - 2, alternative);
    }
}

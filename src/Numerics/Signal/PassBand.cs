namespace BciPipeline.Numerics.Signal;

/// <summary>The frequencies that a filter keeps. Without a low edge it is a low-pass, without a high edge a high-pass.</summary>
public readonly record struct PassBand(double? Low, double? High)
{
    public static PassBand Below(double high) => new(null, high);

    public static PassBand Above(double low) => new(low, null);

    internal void Check(double rate)
    {
        if ((Low ?? High) is null || Low <= 0 || High >= rate / 2 || !((Low ?? 0) < (High ?? rate / 2)))
        {
            throw new ArgumentOutOfRangeException(nameof(rate), $"The edges {Low} and {High} must rise from 0 to {rate / 2}.");
        }
    }
}

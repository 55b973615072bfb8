using System.Numerics;

namespace BciPipeline.Numerics.Signal;

/// <summary>H(z) = (B0 + B1 z⁻¹ + B2 z⁻²) / (1 + A1 z⁻¹ + A2 z⁻²).</summary>
public readonly record struct Biquad(double B0, double B1, double B2, double A1, double A2)
{
    /// <summary>H at <paramref name="angle"/> radians per sample.</summary>
    public Complex Response(double angle)
    {
        var delay = Complex.FromPolarCoordinates(1, -angle);
        return (B0 + (delay * (B1 + (delay * B2)))) / (1 + (delay * (A1 + (delay * A2))));
    }

    internal Biquad Scaled(double gain) => this with { B0 = B0 * gain, B1 = B1 * gain, B2 = B2 * gain };
}

using System.Numerics;

namespace BciPipeline.Numerics.Signal;

/// <summary>Recursive filters as second-order sections.</summary>
public static class IirDesign
{
    /// <summary>
    /// A Butterworth filter with −3 dB at the band's edges, as SciPy's <c>butter</c>: the analogue prototype's poles are moved
    /// to the pre-warped edges and mapped by z = (1 + s) / (1 − s). A band-pass has twice <paramref name="order"/> poles.
    /// </summary>
    public static IirFilter Butterworth(int order, PassBand band, double rate)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(order);
        band.Check(rate);
        var (low, high) = (double.TanPi((band.Low ?? 0) / rate), double.TanPi((band.High ?? 0) / rate));
        var sections = new List<Biquad>();
        for (var k = (order - 1) / 2; k >= 0; k--)
        {
            // Of each conjugate pair only the upper pole; an odd order has a real one as well.
            var isReal = (2 * k) + 1 == order;
            var pole = isReal ? -Complex.One : Complex.FromPolarCoordinates(1, Math.PI * (order + (2 * k) + 1) / (2 * order));
            if (band.Low is null || band.High is null)
            {
                var (edge, zero) = band.Low is null ? (high, -1) : (low, 1);
                var z = Bilinear(edge * pole);
                sections.Add(isReal ? new Biquad(1, -zero, 0, -z.Real, 0) : Section(zero, zero, z, Complex.Conjugate(z)));
                continue;
            }

            var middle = pole * (high - low) / 2;
            var spread = Complex.Sqrt((middle * middle) - (low * high));
            var (first, second) = (Bilinear(middle + spread), Bilinear(middle - spread));
            sections.AddRange(isReal
                ? [Section(1, -1, first, second)]
                : [Section(1, -1, first, Complex.Conjugate(first)), Section(1, -1, second, Complex.Conjugate(second))]);
        }

        var centre = band.Low is null ? 0 : band.High is null ? Math.PI : 2 * Math.Atan(Math.Sqrt(low * high));
        return new IirFilter([.. sections.Select(section => section.Scaled(1 / section.Response(centre).Magnitude))]);
    }

    /// <summary>
    /// Removes <paramref name="frequency"/>, with −3 dB over a width of frequency / quality, as SciPy's <c>iirnotch</c>
    /// (Orfanidis 1996, section 11.3).
    /// </summary>
    public static IirFilter Notch(double frequency, double rate, double quality = 30)
    {
        PassBand.Below(frequency).Check(rate);
        var gain = 1 / (1 + double.TanPi(frequency / quality / rate));
        var middle = -2 * gain * double.CosPi(2 * frequency / rate);
        return new IirFilter([new Biquad(gain, middle, gain, middle, (2 * gain) - 1)]);
    }

    private static Complex Bilinear(Complex s) => (1 + s) / (1 - s);

    private static Biquad Section(double zero, double otherZero, Complex pole, Complex otherPole) =>
        new(1, -(zero + otherZero), zero * otherZero, -(pole + otherPole).Real, (pole * otherPole).Real);
}

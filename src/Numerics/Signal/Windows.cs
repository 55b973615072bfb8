namespace BciPipeline.Numerics.Signal;

/// <summary>Tapers for filter design and spectra.</summary>
public static class Windows
{
    /// <summary>Symmetric: 0.54 − 0.46 cos(2πn / (N − 1)).</summary>
    public static double[] Hamming(int length) => Symmetric(length, x => 0.54 + (0.46 * Math.Cos(Math.PI * x)));

    /// <summary>Periodic, as spectra need it: sin²(πn / N).</summary>
    public static double[] Hann(int length) => Symmetric(length + 1, x => 0.5 + (0.5 * Math.Cos(Math.PI * x)))[..length];

    /// <summary>Symmetric: I₀(β √(1 − x²)) / I₀(β), with x from −1 to 1.</summary>
    public static double[] Kaiser(int length, double beta) =>
        Symmetric(length, x => BesselI0(beta * Math.Sqrt(1 - (x * x))) / BesselI0(beta));

    private static double[] Symmetric(int length, Func<double, double> shape)
    {
        var window = new double[length];
        for (var n = 0; n < length; n++)
        {
            window[n] = shape(length == 1 ? 0 : (2.0 * n / (length - 1)) - 1);
        }

        return window;
    }

    /// <summary>Σ ((x/2)ᵏ / k!)².</summary>
    private static double BesselI0(double x)
    {
        double sum = 1, term = 1;
        for (var k = 1; term > 1e-17 * sum; k++)
        {
            term *= x * x / (4.0 * k * k);
            sum += term;
        }

        return sum;
    }
}

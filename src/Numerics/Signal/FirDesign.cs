namespace BciPipeline.Numerics.Signal;

/// <summary>Linear-phase FIR filters by the window method.</summary>
public static class FirDesign
{
    /// <summary>A Hamming window of N taps makes a transition 3.3 · rate / N wide.</summary>
    private const double HammingWidth = 3.3;

    /// <summary>
    /// The ideal response times a Hamming window, with −6 dB at the band's edges and gain 1 at its centre (at 0 for a
    /// low-pass, at half the rate for a high-pass, whose length must be odd). It equals SciPy's <c>firwin</c>.
    /// </summary>
    public static FirFilter Hamming(int taps, PassBand band, double rate) => new(Windowed(Windows.Hamming(taps), band, rate));

    /// <summary>
    /// The default of MNE-Python (Gramfort et al. 2013): the whole band passes, and each transition lies outside it,
    /// a quarter of the edge's frequency wide, but 2 Hz at least, as far as there is room. The narrower one sets the length.
    /// </summary>
    public static FirFilter Automatic(PassBand band, double rate)
    {
        band.Check(rate);
        var lowWidth = band.Low is { } low ? Math.Min(Math.Max(low / 4, 2), low) : double.PositiveInfinity;
        var highWidth = band.High is { } high ? Math.Min(Math.Max(high / 4, 2), (rate / 2) - high) : double.PositiveInfinity;
        var taps = new double[(int)Math.Ceiling(HammingWidth / Math.Min(lowWidth, highWidth) * rate) | 1];
        if (band.High is null)
        {
            taps[taps.Length / 2] = 1;
        }
        else
        {
            AddLowPass(+1, band.High.Value + (highWidth / 2), highWidth);
        }

        if (band.Low is not null)
        {
            AddLowPass(-1, band.Low.Value - (lowWidth / 2), lowWidth);
        }

        return new FirFilter(taps);

        void AddLowPass(int sign, double cutoff, double width)
        {
            var length = Math.Min((int)Math.Round(HammingWidth * rate / width) | 1, taps.Length);
            var lowPass = Windowed(Windows.Hamming(length), PassBand.Below(cutoff), rate);
            for (var n = 0; n < length; n++)
            {
                taps[((taps.Length - length) / 2) + n] += sign * lowPass[n];
            }
        }
    }

    /// <summary>
    /// h[n] = w[n] (b sinc(b m) − a sinc(a m)), with m counted from the middle and the edges a, b in half rates.
    /// </summary>
    internal static double[] Windowed(double[] window, PassBand band, double rate)
    {
        band.Check(rate);
        if (band.High is null && window.Length % 2 == 0)
        {
            throw new ArgumentException("A high-pass needs an odd number of taps.", nameof(window));
        }

        var (low, high) = (2 * band.Low / rate ?? 0, 2 * band.High / rate ?? 1);
        var centre = band.Low is null ? 0 : band.High is null ? 1 : (low + high) / 2;
        var taps = new double[window.Length];
        var gain = 0.0;
        for (var n = 0; n < taps.Length; n++)
        {
            var m = n - ((taps.Length - 1) / 2.0);
            taps[n] = window[n] * (m == 0 ? high - low : (double.SinPi(high * m) - double.SinPi(low * m)) / (Math.PI * m));
            gain += taps[n] * double.CosPi(centre * m);
        }

        return Array.ConvertAll(taps, tap => tap / gain);
    }
}

using BciPipeline.Common;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Covariances;

/// <summary>
/// One band of a filter bank: the frequencies from <paramref name="Low"/> up to but without <paramref name="High"/>.
/// </summary>
public sealed record FrequencyBand(double Low, double High)
{
    /// <summary>
    /// Samples × 2·bins: the orthonormal cosines and sines of the trial's Fourier frequencies in the band. By Parseval's theorem,
    /// a trial times this has the products X Xᵀ of the trial after an ideal band-pass.
    /// </summary>
    public Matrix Basis(int samples, double rate)
    {
        int[] bins =
            [.. Enumerable.Range(1, (samples - 1) / 2).Where(k => k * rate >= Low * samples && k * rate < High * samples)];
        if (bins.Length == 0)
        {
            throw new InputException($"A trial of {samples} samples at {rate} Hz has no frequency from {Low} to {High} Hz. "
                + $"In feature.bands, keep the edges under {rate / 2} Hz and at least {rate / samples:0.##} Hz apart.");
        }

        var (basis, scale) = (new Matrix(samples, 2 * bins.Length), Math.Sqrt(2.0 / samples));
        for (var t = 0; t < samples; t++)
        {
            for (var j = 0; j < bins.Length; j++)
            {
                var (sine, cosine) = double.SinCosPi(2.0 * t * bins[j] / samples);
                (basis[t, 2 * j], basis[t, (2 * j) + 1]) = (scale * cosine, scale * sine);
            }
        }

        return basis;
    }
}

using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Artifacts;

public static class ShrunkCovariance
{
    /// <summary>
    /// The covariance of samples × channels with its variances kept and its correlations r scaled by 1 − g, where
    /// g = Σ var(rᵢⱼ) / Σ rᵢⱼ² over the pairs of channels (Schäfer and Strimmer 2005).
    /// </summary>
    public static Matrix Of(Matrix samples)
    {
        var (n, centred) = ((double)samples.Rows, samples.Transposed());
        for (var channel = 0; channel < centred.Rows; channel++)
        {
            Vectors.Centre(centred.Row(channel));
        }

        var covariance = 1 / (n - 1) * centred.TimesTranspose(centred);
        foreach (ref var value in centred.Values.AsSpan())
        {
            value *= value;
        }

        var fourth = centred.TimesTranspose(centred);
        double uncertainty = 0, strength = 0;
        for (var i = 0; i < covariance.Rows; i++)
        {
            for (var j = 0; j < i; j++)
            {
                if (covariance[i, i] * covariance[j, j] is > 0 and var variances)
                {
                    var square = covariance[i, j] * covariance[i, j] / variances;
                    uncertainty += n * n / Math.Pow(n - 1, 3)
                        * ((fourth[i, j] / variances / n) - (square * Math.Pow((n - 1) / n, 2)));
                    strength += square;
                }
            }
        }

        var shrunk = (strength > 0 ? 1 - Math.Clamp(uncertainty / strength, 0, 1) : 1) * covariance;
        for (var i = 0; i < shrunk.Rows; i++)
        {
            shrunk[i, i] = covariance[i, i];
        }

        return shrunk;
    }
}

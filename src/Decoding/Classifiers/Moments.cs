using System.Runtime.CompilerServices;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Classifiers;

/// <summary>The count, the mean μ and the scatter Σ (x − μ)(x − μ)ᵀ of some vectors. With none, all three are zero.</summary>
public sealed record Moments(int Count, double[] Mean, Matrix Scatter)
{
    /// <summary>The moments of the rows whose label is <paramref name="label"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Moments Of(Matrix features, ReadOnlySpan<int> labels, int label)
    {
        var (count, d) = (labels.Count(label), features.Columns);
        var centred = Matrix.Uninitialised(d, count);
        for (int trial = 0, next = 0; next < count; trial++)
        {
            for (var j = 0; j < d; j++)
            {
                centred[j, next] = features[trial, j];
            }

            next += labels[trial] == label ? 1 : 0;
        }

        var mean = new double[d];
        for (var j = 0; j < d && count > 0; j++)
        {
            mean[j] = Vectors.Centre(centred.Row(j));
        }

        return new Moments(count, mean, centred.TimesTranspose(centred));
    }

    /// <summary>The moments of both sets of vectors together (Chan et al. 1979).</summary>
    public Moments Pool(Moments other)
    {
        var (gap, mean, scatter) = (other.Mean.ToArray(), Mean.ToArray(), Scatter + other.Scatter);
        var share = other.Count / Math.Max(1.0, Count + other.Count);
        Vectors.AddScaled(-1, Mean, gap);
        Vectors.AddScaled(share, gap, mean);
        scatter.AddOuter(Count * share, gap, gap);
        return new Moments(Count + other.Count, mean, scatter);
    }
}

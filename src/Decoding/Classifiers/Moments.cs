using System.Buffers;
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
        // The rows are gathered as columns, so that the sums below run along whole vectors however few the features are.
        var (count, d, values) = (labels.Count(label), features.Columns, features.Values);
        var gathered = ArrayPool<double>.Shared.Rent(d * count);
        var starts = ArrayPool<int>.Shared.Rent(count);
        for (int trial = 0, next = 0; next < count; trial++)
        {
            starts[next] = trial * d;
            next += labels[trial] == label ? 1 : 0;
        }

        var moments = new Moments(count, new double[d], new Matrix(d, d));
        for (var i = 0; i < d && count > 0; i++)
        {
            var row = gathered.AsSpan(i * count, count);
            for (var next = 0; next < row.Length; next++)
            {
                row[next] = values[starts[next] + i];
            }

            moments.Mean[i] = Vectors.Centre(row);
            for (var j = 0; j <= i; j++)
            {
                moments.Scatter[i, j] = moments.Scatter[j, i] = Vectors.Dot(row, gathered.AsSpan(j * count, count));
            }
        }

        ArrayPool<double>.Shared.Return(gathered);
        ArrayPool<int>.Shared.Return(starts);
        return moments;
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

using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Covariances;

/// <summary>All that a spatial filter needs of labelled trials. The sums of subjects add up to those of their pool.</summary>
/// <param name="Sums">The sum of each class's packed covariances: classes × c(c+1)/2.</param>
/// <param name="Counts">The number of trials of each class.</param>
public sealed record ClassSums(Matrix Sums, int[] Counts)
{
    public int Classes => Counts.Length;

    public static ClassSums Of(LabelledCovariances trials, int classes) =>
        Of(trials.Covariances, [.. Enumerable.Range(0, trials.Labels.Length)], trials.Labels, classes);

    /// <summary>The sums of the chosen <paramref name="trials"/>, whose classes are <paramref name="labels"/>.</summary>
    public static ClassSums Of(CovarianceSet covariances, ReadOnlySpan<int> trials, ReadOnlySpan<int> labels, int classes)
    {
        var result = new ClassSums(new Matrix(classes, covariances.Packed.Columns), new int[classes]);
        for (var i = 0; i < trials.Length; i++)
        {
            Vectors.AddScaled(1, covariances.Packed.Row(trials[i]), result.Sums.Row(labels[i]));
            result.Counts[labels[i]]++;
        }

        return result;
    }

    public static ClassSums Total(IEnumerable<ClassSums> parts) =>
        parts.Aggregate((a, b) => new ClassSums(a.Sums + b.Sums, [.. a.Counts.Zip(b.Counts, (m, n) => m + n)]));
}

using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Covariances;

/// <summary>All that a spatial filter needs of labelled trials. The sums of subjects add up to those of their pool.</summary>
/// <param name="Sums">The sum of each class's packed covariances: classes × c(c+1)/2.</param>
/// <param name="Counts">The number of trials of each class.</param>
public sealed record ClassSums(Matrix Sums, int[] Counts)
{
    public int Classes => Counts.Length;

    public static ClassSums Empty(int classes, int channels) =>
        new(new Matrix(classes, PackedSymmetric.Length(channels)), new int[classes]);

    public static ClassSums Of(LabelledCovariances trials, int classes)
    {
        var sums = Empty(classes, trials.Covariances.Channels);
        for (var trial = 0; trial < trials.Labels.Length; trial++)
        {
            sums.Add(trials.Covariances.Packed.Row(trial), trials.Labels[trial]);
        }

        return sums;
    }

    public static ClassSums Total(IEnumerable<ClassSums> parts) =>
        parts.Aggregate((a, b) => new ClassSums(a.Sums + b.Sums, [.. a.Counts.Zip(b.Counts, (m, n) => m + n)]));

    public void Add(ReadOnlySpan<double> packed, int label)
    {
        Vectors.AddScaled(1, packed, Sums.Row(label));
        Counts[label]++;
    }
}

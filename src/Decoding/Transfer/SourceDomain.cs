using BciPipeline.Decoding.Classifiers;
using BciPipeline.Decoding.Covariances;
using BciPipeline.Decoding.Spatial;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Transfer;

/// <summary>The labelled trials that a fold learns from, and the total of their class sums. There may be none.</summary>
/// <param name="IsAligned">Whether each subject was whitened by its own mean.</param>
public sealed record SourceDomain(IReadOnlyList<LabelledCovariances> Subjects, ClassSums Sums, bool IsAligned = false)
{
    public int Classes => Sums.Classes;

    public int[] Labels { get; } = [.. Subjects.SelectMany(subject => subject.Labels)];

    public CovarianceSet[] Sets { get; } = [.. Subjects.Select(subject => subject.Covariances)];

    public CovarianceSet Pooled() => new(Matrix.Stack([.. Sets.Select(set => set.Packed)]));

    /// <summary>The map that treats source and target alike.</summary>
    public FeatureMap Through(ITrialTransform transform)
    {
        var sets = Sets.DefaultIfEmpty(new CovarianceSet(new Matrix(0, Sums.Sums.Columns)));
        return new(new LabelledFeatures(() => Matrix.Stack([.. sets.Select(transform.Apply)]), Labels, Classes), transform);
    }
}

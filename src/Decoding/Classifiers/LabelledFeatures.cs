using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Classifiers;

/// <summary>Feature vectors (trials × d) with their classes. Not thread-safe.</summary>
public sealed class LabelledFeatures(Matrix features, int[] labels, int classes)
{
    public Matrix Features => features;

    public int[] Labels => labels;

    public int Classes => classes;

    /// <summary>The moments of each class, which are all that the linear classifiers need.</summary>
    public Moments[] ByClass => field ??= [.. Enumerable.Range(0, classes).Select(k => Moments.Of(features, labels, k))];
}

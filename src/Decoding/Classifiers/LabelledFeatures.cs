using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Classifiers;

/// <summary>Feature vectors with their classes. Features and moments are computed when first read. Not thread-safe.</summary>
/// <param name="moments">A shorter way to the moments of a class than through the features, where there is one.</param>
public sealed class LabelledFeatures(Func<Matrix> features, int[] labels, int classes, Func<int, Moments>? moments = null)
{
    /// <summary>Trials × d.</summary>
    public Matrix Features => field ??= features();

    public int[] Labels => labels;

    public int Classes => classes;

    /// <summary>The moments of each class, which are all that the linear classifiers need.</summary>
    public Moments[] ByClass =>
        field ??= [.. Enumerable.Range(0, classes).Select(moments ?? (k => Moments.Of(Features, labels, k)))];

    /// <summary>The features of all <paramref name="parts"/>, which hold the same trials, side by side.</summary>
    public static LabelledFeatures Beside(IReadOnlyList<LabelledFeatures> parts) => parts is [var only]
        ? only
        : new(() => Matrix.Beside([.. parts.Select(part => part.Features)]), parts[0].Labels, parts[0].Classes);

    public LabelledFeatures Select(int[] columns) => new(() => Features.SelectColumns(columns), labels, classes);
}

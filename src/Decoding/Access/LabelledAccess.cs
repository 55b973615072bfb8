using BciPipeline.Decoding.Classifiers;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding;

/// <summary>
/// What a classifier may see under <see cref="Access.Labelled"/>: the source, and one draw's labelled target trials.
/// </summary>
public sealed record LabelledAccess(LabelledFeatures Source, LabelledFeatures Calibration)
{
    /// <summary>Lets a long fit be interrupted.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>The source's trials, then the target's.</summary>
    public LabelledFeatures Pooled() =>
        Calibration.Labels.Length == 0 ? Source
        : Source.Labels.Length == 0 ? Calibration
        : new(
            () => Matrix.Stack([Source.Features, Calibration.Features]),
            [.. Source.Labels, .. Calibration.Labels],
            Source.Classes);
}

using BciPipeline.Decoding.Classifiers;
using BciPipeline.Decoding.Covariances;
using BciPipeline.Decoding.Transfer;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Spatial;

/// <summary>Turns covariances into what a classifier learns from.</summary>
public interface ISpatialFilter
{
    /// <summary>
    /// Does what depends on the source alone, once. The result does the rest for one draw; it is not thread-safe.
    /// </summary>
    Func<VisibleTarget, FeatureMap> Learn(SourceDomain source, CancellationToken cancellation);
}

/// <summary>Computes the features of target trials, each from that trial alone.</summary>
public interface ITrialTransform
{
    Matrix Apply(CovarianceSet trials);
}

/// <summary>A filter fitted for one draw: the source's features under it, and the way to the target's.</summary>
public sealed record FeatureMap(LabelledFeatures Source, ITrialTransform Transform);

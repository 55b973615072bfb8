using BciPipeline.Decoding.Covariances;
using BciPipeline.Decoding.Transfer;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Spatial;

/// <summary>The features are the packed covariances.</summary>
internal sealed record NoFilter : ISpatialFilter, ITrialTransform
{
    public Func<VisibleTarget, FeatureMap> Learn(SourceDomain source, CancellationToken cancellation)
    {
        var map = source.Through(this);
        return _ => map;
    }

    public Matrix Apply(CovarianceSet trials) => trials.Packed;
}

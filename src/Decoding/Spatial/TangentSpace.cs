using BciPipeline.Decoding.Alignment;
using BciPipeline.Decoding.Covariances;
using BciPipeline.Decoding.Transfer;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Spatial;

/// <summary>
/// The upper triangle of log(R^-½ C R^-½), off-diagonal entries times √2 (Barachant et al. 2012). R is the identity for aligned
/// subjects, and otherwise the Riemannian mean of the source or, with no source, of the labelled trials.
/// </summary>
internal sealed class TangentSpace : ISpatialFilter
{
    public Func<VisibleTarget, FeatureMap> Learn(SourceDomain source, CancellationToken cancellation)
    {
        if (source.IsAligned || source.Subjects.Count > 0)
        {
            var map = source.Through(source.IsAligned ? new TangentVectors(null) : At(source.Pooled(), cancellation));
            return _ => map;
        }

        return target => source.Through(At(target.Calibration().Covariances, cancellation));
    }

    private static TangentVectors At(CovarianceSet trials, CancellationToken cancellation) =>
        new(new RiemannianAlignment().Fit(trials, cancellation));
}

/// <param name="Reference">Null for the identity.</param>
internal sealed record TangentVectors(Whitener? Reference) : ITrialTransform
{
    public Matrix Apply(CovarianceSet trials) => (Reference?.Apply(trials) ?? trials).TangentVectors;
}

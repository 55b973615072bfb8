using BciPipeline.Decoding.Covariances;

namespace BciPipeline.Decoding.Alignment;

/// <summary>The reference is the arithmetic mean of the covariances (He and Wu 2020).</summary>
internal sealed class EuclideanAlignment : IAligner
{
    public Whitener Fit(CovarianceSet trials, CancellationToken cancellation) => Whitener.Of(trials.Mean());
}

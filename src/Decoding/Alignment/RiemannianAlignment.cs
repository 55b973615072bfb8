using BciPipeline.Decoding.Covariances;
using BciPipeline.Numerics.Geometry;

namespace BciPipeline.Decoding.Alignment;

/// <summary>The reference is the Riemannian mean of the covariances (Xu et al. 2020).</summary>
internal sealed class RiemannianAlignment : IAligner
{
    /// <summary>Far below what another sample of trials would change, and a third less work than full precision.</summary>
    private const double Tolerance = 1e-5;

    public Whitener Fit(CovarianceSet trials, CancellationToken cancellation) =>
        Whitener.Of(Riemann.Mean([.. Enumerable.Range(0, trials.Count).Select(trial => trials[trial])], Tolerance, cancellation));
}

using BciPipeline.Decoding.Covariances;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Alignment;

internal sealed class NoAlignment : IAligner
{
    public Whitener Fit(CovarianceSet trials, CancellationToken cancellation) =>
        Whitener.Of(trials.Mean()) with { Matrix = Matrix.Identity(trials.Channels) };
}

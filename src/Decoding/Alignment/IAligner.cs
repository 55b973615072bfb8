using BciPipeline.Decoding.Covariances;

namespace BciPipeline.Decoding.Alignment;

/// <summary>Brings one subject's trials to a reference that all subjects share. It is handed no labels.</summary>
public interface IAligner
{
    Whitener Fit(CovarianceSet trials, CancellationToken cancellation = default);
}

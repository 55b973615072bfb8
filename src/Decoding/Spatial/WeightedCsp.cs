using BciPipeline.Decoding.Covariances;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Spatial;

/// <summary>
/// Ω_k = (a·S_k^t + b·S_k^s)/(a·n_k^t + b·n_k^s) and Σ_k = (1 − γ)·Ω_k + γ·tr(Ω_k)/c·I, where S_k sums the n_k covariances of
/// class k in the target (weight a) and the source (weight b), and γ is the shrinkage (Lu et al. 2010).
/// </summary>
internal sealed class WeightedCsp(double targetWeight, double sourceWeight, double shrinkage) : ISpatialFilter
{
    public void ClassCovariances(ClassSums source, ClassSums calibration, Matrix destination)
    {
        for (var k = 0; k < source.Classes; k++)
        {
            var total = (targetWeight * calibration.Counts[k]) + (sourceWeight * source.Counts[k]);
            var scale = total > 0 ? 1 / total : 0;
            Vectors.Combine(
                scale * targetWeight, calibration.Sums.Row(k), scale * sourceWeight, source.Sums.Row(k), destination.Row(k));
            if (shrinkage > 0)
            {
                PackedSymmetric.Shrink(destination.Row(k), shrinkage);
            }
        }
    }
}

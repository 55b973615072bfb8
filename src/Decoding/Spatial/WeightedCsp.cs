using BciPipeline.Decoding.Covariances;
using BciPipeline.Decoding.Transfer;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Spatial;

/// <summary>
/// Common spatial patterns (Ramoser et al. 2000) of class covariances that mix source and target (Lu et al. 2010), followed by
/// <see cref="LogVariance"/>.
/// </summary>
internal sealed class WeightedCsp(double targetWeight, double sourceWeight, double shrinkage, int filters) : ISpatialFilter
{
    public Func<VisibleTarget, FeatureMap> Learn(SourceDomain source, CancellationToken cancellation) => target =>
    {
        var covariances = source.Sums.Sums.Clone();
        ClassCovariances(source.Sums, ClassSums.Of(target.Calibration(), source.Classes), covariances);
        return source.Through(new LogVariance(Filters([covariances])[0]));
    };

    /// <summary>
    /// Ω_k = (a·S_k^t + b·S_k^s)/(a·n_k^t + b·n_k^s) and Σ_k = (1 − γ)·Ω_k + γ·tr(Ω_k)/c·I, where S_k sums the n_k covariances of
    /// class k in the target (weight a) and the source (weight b), and γ is the shrinkage. Fills a packed Σ_k per class.
    /// </summary>
    public void ClassCovariances(ClassSums source, ClassSums calibration, Matrix destination)
    {
        for (var k = 0; k < source.Classes; k++)
        {
            var total = (targetWeight * calibration.Counts[k]) + (sourceWeight * source.Counts[k]);
            var (a, b) = total > 0 ? (targetWeight / total, sourceWeight / total) : (0, 0);
            Vectors.Combine(a, calibration.Sums.Row(k), b, source.Sums.Row(k), destination.Row(k));
            if (shrinkage > 0)
            {
                PackedSymmetric.Shrink(destination.Row(k), shrinkage);
            }
        }
    }

    /// <summary>
    /// For each set of class covariances, the unit rows w at both ends of the spectrum of Σ_k w = λ (Σ_j Σ_j) w. Two classes pose
    /// one such problem; more pose one per class, against the rest (Dornhege et al. 2004).
    /// </summary>
    public Matrix[] Filters(IReadOnlyList<Matrix> classCovariances)
    {
        var problems = classCovariances[0].Rows == 2 ? 1 : classCovariances[0].Rows;
        var pencils = classCovariances.SelectMany(terms => Enumerable.Range(0, problems).Select(k => new Pencil(terms, k)));
        return [.. GeneralizedEigen.Extremes([.. pencils], filters / 2).Chunk(problems).Select(Matrix.Stack)];
    }
}

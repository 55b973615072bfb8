using BciPipeline.Decoding.Classifiers;
using BciPipeline.Decoding.Covariances;
using BciPipeline.Decoding.Transfer;
using BciPipeline.Numerics.Geometry;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Spatial;

/// <summary>
/// Riemannian Procrustes analysis (Rodrigues et al. 2019), after the alignment has recentred each subject. Every subject is
/// stretched, C ← C^s, to a mean δ²(C, I) of 1; each source subject is then rotated so that its class means meet the target's.
/// </summary>
/// <param name="tangent">Whether to give tangent vectors at the identity, or the covariances.</param>
internal sealed class Procrustes(bool tangent) : ISpatialFilter
{
    public Func<VisibleTarget, FeatureMap> Learn(SourceDomain source, CancellationToken cancellation)
    {
        var subjects = source.Subjects.Select(subject =>
        {
            var stretched = Stretch.Of(subject.Covariances, tangent: false).Apply(subject.Covariances);
            return (Trials: new CovarianceSet(stretched), Means: ClassMeans(stretched, subject.Labels));
        }).ToList();

        return target =>
        {
            var (stretch, calibration) = (Stretch.Of(target.Trials, tangent), target.Calibration());
            var means = ClassMeans((stretch with { Tangent = false }).Apply(calibration.Covariances), calibration.Labels);
            var (rotated, filled) = (Matrix.Uninitialised(source.Labels.Length, target.Trials.Packed.Columns), 0);
            foreach (var subject in subjects)
            {
                int[] shared = [.. means.Keys.Intersect(subject.Means.Keys).Order()];
                var rotation = Rotation.Fit([.. shared.Select(k => (subject.Means[k], means[k]))], cancellation);
                var trials = subject.Trials.Map(rotation.Congruence);
                (tangent ? trials.TangentVectors : trials.Packed).Values.CopyTo(rotated.Values, filled);
                filled += trials.Packed.Values.Length;
            }

            return new FeatureMap(new LabelledFeatures(() => rotated, source.Labels, source.Classes), stretch);
        };

        Dictionary<int, Matrix> ClassMeans(Matrix packed, int[] labels) => labels.Index().GroupBy(trial => trial.Item)
            .ToDictionary(
            group => group.Key,
            group => Riemann.Mean([.. group.Select(trial => PackedSymmetric.Unpack(packed.Row(trial.Index)))], cancellation));
    }

    private sealed record Stretch(double Exponent, bool Tangent) : ITrialTransform
    {
        public static Stretch Of(CovarianceSet trials, bool tangent)
        {
            var dispersion = trials.TangentVectors.FrobeniusNorm() / Math.Sqrt(trials.Count);
            return new(dispersion > 0 ? 1 / dispersion : 1, tangent);
        }

        public Matrix Apply(CovarianceSet trials) =>
            Tangent ? Exponent * trials.TangentVectors : trials.Map(c => SymmetricEigen.Of(c).Power(Exponent)).Packed;
    }
}

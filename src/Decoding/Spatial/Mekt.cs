using BciPipeline.Decoding.Classifiers;
using BciPipeline.Decoding.Covariances;
using BciPipeline.Decoding.Transfer;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Spatial;

/// <summary>
/// Manifold embedded knowledge transfer (Zhang and Wu 2020): projections A of the source's tangent vectors and B of the target's,
/// solved four times. After each solve but the last, shrinkage LDA renews the guessed classes of the unlabelled target trials.
/// </summary>
internal sealed class Mekt : ISpatialFilter
{
    private const int Solves = 4;

    public Func<VisibleTarget, FeatureMap> Learn(SourceDomain source, CancellationToken cancellation)
    {
        var tangent = new TangentSpace().Learn(source, cancellation);
        (CovarianceSet Trials, MektProblem Problem)? last = null;
        return target =>
        {
            var (vectors, transform) = tangent(target);
            if (last?.Trials != target.Trials)
            {
                last = (target.Trials, new MektProblem(vectors, transform.Apply(target.Trials), cancellation));
            }

            var (problem, draw) = (last.Value.Problem, target.Draw);
            var guesses = Enumerable.Repeat(-1, target.Trials.Count).ToArray();
            for (var solve = 1; ; solve++)
            {
                foreach (var (trial, label) in draw.Trials.Zip(draw.Labels))
                {
                    guesses[trial] = label;
                }

                var (sourceFeatures, targetFeatures, projection) = problem.Solve(guesses);
                var labelled = new LabelledFeatures(() => sourceFeatures, source.Labels, source.Classes);
                if (solve == Solves)
                {
                    return new FeatureMap(labelled, new Projected(transform, projection));
                }

                var calibration = new LabelledFeatures(() => targetFeatures.SelectRows(draw.Trials), draw.Labels, source.Classes);
                guesses = Decisions.Classes(
                    new ShrinkageLda().Fit(new LabelledAccess(labelled, calibration)).LogOdds(targetFeatures));
            }
        };
    }

    private sealed record Projected(ITrialTransform Tangent, Matrix Projection) : ITrialTransform
    {
        public Matrix Apply(CovarianceSet trials) => Tangent.Apply(trials).TimesTranspose(Projection);
    }
}

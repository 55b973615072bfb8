using BciPipeline.Decoding.Covariances;
using BciPipeline.Numerics.Geometry;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Streaming;

/// <summary>RiemannMDM's model: for each class, the Riemannian mean of recentred covariances (Kumar et al. 2024).</summary>
public sealed record Prototypes(CovarianceSet Means)
{
    /// <param name="subjects">Each subject's recentred trial means. Together they must hold every class.</param>
    public static Prototypes Fit(IReadOnlyList<LabelledCovariances> subjects, int classes, CancellationToken cancellation)
    {
        var trials = subjects.SelectMany(Trials).Where(trial => trial.Mean.Trace() > 0)
            .ToLookup(trial => trial.Class, trial => trial.Mean);
        return Of([.. Enumerable.Range(0, classes).Select(label => Riemann.Mean([.. trials[label]], cancellation))]);
    }

    /// <summary>Personally adjusted recentring: each labelled trial in turn moves its class, P ← P #_rate C.</summary>
    public Prototypes MovedTowards(LabelledCovariances calibration, double rate)
    {
        var means = Enumerable.Range(0, Means.Count).Select(label => Means[label]).ToArray();
        foreach (var (mean, label) in Trials(calibration).Where(trial => trial.Mean.Trace() > 0))
        {
            means[label] = Riemann.Geodesic(means[label], Filled(mean, means[label]), rate);
        }

        return Of(means);
    }

    /// <summary>Decodes recentred windows by p = softmax(−δ²(C, Pₖ)).</summary>
    public IStreamDecoder Decoder(Windowing windowing) => new NearestMean(Means, windowing);

    /// <summary>
    /// The covariance, with the prototype's power in the directions where it has none. However short, a step towards a
    /// singular matrix would otherwise make the prototype singular.
    /// </summary>
    private static Matrix Filled(Matrix covariance, Matrix prototype)
    {
        var outside = Matrix.Identity(covariance.Rows) - SymmetricEigen.Of(covariance).Range().Gram();
        return covariance + outside.Congruence(prototype);
    }

    private static Prototypes Of(Matrix[] means)
    {
        double[] packed = [.. means.SelectMany(mean => PackedSymmetric.Pack(mean))];
        return new(new CovarianceSet(new(means.Length, packed.Length / means.Length, packed)));
    }

    private static IEnumerable<(Matrix Mean, int Class)> Trials(LabelledCovariances subject) =>
        Enumerable.Range(0, subject.Covariances.Count).Select(trial => (subject.Covariances[trial], subject.Labels[trial]));

    private sealed class NearestMean(CovarianceSet means, Windowing windowing) : IStreamDecoder
    {
        private readonly double[] _scratch = new double[windowing.Size];

        private readonly Matrix[] _whiteners =
            [.. Enumerable.Range(0, means.Count).Select(label => SymmetricEigen.Of(means[label]).RangePower(-0.5))];

        public void Decode(StreamAccess window, Span<float> logOdds)
        {
            var covariance = windowing.Covariance(window.Samples, _scratch);
            var first = SquaredDistance(covariance, 0);
            for (var k = 0; k < logOdds.Length; k++)
            {
                logOdds[k] = (float)(first - SquaredDistance(covariance, k + 1));
            }
        }

        private double SquaredDistance(Matrix covariance, int label) =>
            Math.Pow(Riemann.DistanceFromIdentity(_whiteners[label].Congruence(covariance)), 2);
    }
}

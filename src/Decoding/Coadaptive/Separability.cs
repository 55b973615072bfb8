using BciPipeline.Decoding.Classifiers;
using BciPipeline.Numerics;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Coadaptive;

/// <summary>
/// How far apart a user's rest and imagery lie, whatever the decoder. Each measure is NaN where it is undefined.
/// </summary>
public sealed class Separability(Timeline timeline, Matrix features, int[] labels)
{
    private static readonly IInductiveClassifier Lda = (IInductiveClassifier)Catalogue.Classifiers.Named("LDA").Method;

    /// <summary>
    /// The squared correlation of one feature with the label: the share of its scatter that lies between the classes.
    /// </summary>
    public static double RSquared(Moments rest, Moments imagery, int feature)
    {
        var gap = imagery.Mean[feature] - rest.Mean[feature];
        var between = gap * gap * rest.Count * imagery.Count / (rest.Count + imagery.Count);
        return between > 0
            ? between / (between + rest.Scatter[feature, feature] + imagery.Scatter[feature, feature])
            : double.NaN;
    }

    /// <summary>|μ₁ − μ₀| / √(s₁² + s₀²) of one feature.</summary>
    public static double Fisher(Moments rest, Moments imagery, int feature)
    {
        return Math.Abs(imagery.Mean[feature] - rest.Mean[feature]) / Math.Sqrt(Variance(rest) + Variance(imagery));

        double Variance(Moments task) => task.Count < 2 ? double.NaN : task.Scatter[feature, feature] / (task.Count - 1);
    }

    /// <summary>
    /// KL(p ‖ q) = ½ (tr(S_q⁻¹ S_p) + δᵀ S_q⁻¹ δ − d + ln(det S_q / det S_p)) between normal distributions whose means lie δ
    /// apart. Equation 2 of Cunha et al. (2021) has misprints: this is the divergence that it names.
    /// </summary>
    public static double Divergence(Moments p, Moments q)
    {
        var d = p.Mean.Length;
        if (Math.Min(p.Count, q.Count) <= d || Cholesky.TryOf(Covariance(p)) is not { } own
            || Cholesky.TryOf(Covariance(q)) is not { } other)
        {
            return double.NaN;
        }

        double[] gap = [.. p.Mean.Zip(q.Mean, (a, b) => a - b)];
        var logRatio = Enumerable.Range(0, d).Sum(j => 2 * Math.Log(other.Lower[j, j] / own.Lower[j, j]));
        return (other.Solve(Covariance(p)).Trace() + Vectors.Dot(gap, other.Solve(gap)) - d + logRatio) / 2;

        static Matrix Covariance(Moments moments) => 1.0 / (moments.Count - 1) * moments.Scatter;
    }

    /// <summary>The moments of rest and of imagery over all ticks of the given trials.</summary>
    public Moments[] ByClass(IEnumerable<int> trials) => VectorsOf(trials).ByClass;

    /// <summary>
    /// The mean accuracy of plain LDA over folds of whole trials, shuffled and dealt by class. Windows of one trial overlap, so
    /// splitting a trial would test on what was learnt.
    /// </summary>
    public double OfflineAccuracy(IEnumerable<int> trials, int folds, RandomStream random)
    {
        var order = trials.ToArray();
        random.Shuffle(order.AsSpan());
        order = [.. order.OrderBy(trial => labels[trial])];
        var sum = 0.0;
        for (var fold = 0; fold < folds; fold++)
        {
            var training = VectorsOf(order.Where((_, i) => i % folds != fold));
            var test = VectorsOf(order.Where((_, i) => i % folds == fold));
            if (!training.HasBothClasses())
            {
                return double.NaN;
            }

            var decided = Decisions.Classes(Lda.Fit(new LabelledAccess(training, training)).LogOdds(test.Features));
            sum += (double)decided.Where((label, row) => label == test.Labels[row]).Count() / decided.Length;
        }

        return sum / folds;
    }

    private LabelledFeatures VectorsOf(IEnumerable<int> trials) =>
        Examples.Of(features, trials.SelectMany(trial => timeline.Trials[trial].Ticks.Select(tick => (tick, labels[trial]))));
}

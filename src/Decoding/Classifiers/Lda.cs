using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Classifiers;

/// <summary>
/// Linear discriminant analysis: the log-odds of class k are w_kᵀ(x − (μ_0 + μ_k)/2) + ln(n_k/n_0), with w_k = Σ⁺(μ_k − μ_0) and
/// Σ the within-class scatter over n − classes. Σ⁺ is the pseudo-inverse, as a few trials leave Σ singular.
/// </summary>
internal sealed class Lda(bool withSource) : IInductiveClassifier
{
    public IDecisionRule Fit(LabelledAccess access) =>
        Fit(withSource ? [.. access.Source.ByClass.Zip(access.Calibration.ByClass, (s, t) => s.Pool(t))] : access.Calibration.ByClass);

    private static LinearRule Fit(Moments[] classes)
    {
        var (first, d) = (classes[0], classes[0].Mean.Length);
        var (covariance, degrees) = (new Matrix(d, d), Math.Max(1, classes.Sum(c => c.Count) - classes.Length));
        foreach (var moments in classes)
        {
            covariance.AddScaled(1.0 / degrees, moments.Scatter);
        }

        // One trial per class has no scatter, and the nearest mean decides.
        var precision = covariance.Trace() > 0 ? SymmetricEigen.Of(covariance).PseudoInverse() : Matrix.Identity(d);
        var rule = new LinearRule(new Matrix(classes.Length - 1, d), new double[classes.Length - 1]);
        for (var k = 1; k < classes.Length; k++)
        {
            var gap = classes[k].Mean.ToArray();
            Vectors.AddScaled(-1, first.Mean, gap);
            var weights = precision.Times(gap);
            weights.CopyTo(rule.Weights.Row(k - 1));
            var midpoint = (Vectors.Dot(weights, first.Mean) + Vectors.Dot(weights, classes[k].Mean)) / 2;
            rule.Offsets[k - 1] = Math.Log((double)classes[k].Count / first.Count) - midpoint;
        }

        return rule;
    }
}

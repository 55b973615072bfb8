using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Classifiers;

/// <summary>
/// Linear discriminant analysis: the log-odds of class k are w_kᵀ(x − (μ_0 + μ_k)/2) + ln(n_k/n_0), with w_k = Σ⁺(μ_k − μ_0) and
/// Σ the within-class scatter over n − classes. Σ⁺ is the pseudo-inverse, as a few trials leave Σ singular.
/// </summary>
internal sealed class Lda(bool withSource) : IInductiveClassifier
{
    public IDecisionRule Fit(LabelledAccess access)
    {
        var classes = access.Calibration.ByClass;
        return Fit(withSource ? [.. access.Source.ByClass.Zip(classes, (source, target) => source.Pool(target))] : classes);
    }

    /// <param name="solve">Multiplies by the inverse of the covariance.</param>
    public static LinearRule Discriminant(Moments[] classes, Func<double[], double[]> solve, bool withPriors)
    {
        var first = classes[0];
        var rule = new LinearRule(new Matrix(classes.Length - 1, first.Mean.Length), new double[classes.Length - 1]);
        for (var k = 1; k < classes.Length; k++)
        {
            var gap = classes[k].Mean.ToArray();
            Vectors.AddScaled(-1, first.Mean, gap);
            var weights = solve(gap);
            weights.CopyTo(rule.Weights.Row(k - 1));
            var midpoint = (Vectors.Dot(weights, first.Mean) + Vectors.Dot(weights, classes[k].Mean)) / 2;
            rule.Offsets[k - 1] = (withPriors ? Math.Log((double)classes[k].Count / first.Count) : 0) - midpoint;
        }

        return rule;
    }

    private static LinearRule Fit(Moments[] classes)
    {
        var d = classes[0].Mean.Length;
        var (covariance, degrees) = (new Matrix(d, d), Math.Max(1, classes.Sum(c => c.Count) - classes.Length));
        foreach (var moments in classes)
        {
            covariance.AddScaled(1.0 / degrees, moments.Scatter);
        }

        // One trial per class has no scatter, and the nearest mean decides.
        var precision = covariance.Trace() > 0 ? SymmetricEigen.Of(covariance).PseudoInverse() : Matrix.Identity(d);
        return Discriminant(classes, gap => precision.Times(gap), withPriors: true);
    }
}

using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Classifiers;

/// <summary>
/// LDA on the source and the labelled target trials, with equal priors. Each class keeps its variances while its correlations
/// shrink towards zero by λ = Σ Var(r_ij)/Σ r_ij² over i ≠ j (Schäfer and Strimmer 2005); the classes' covariances are averaged.
/// </summary>
internal sealed class ShrinkageLda : IInductiveClassifier
{
    public IDecisionRule Fit(LabelledAccess access)
    {
        var trials = access.Pooled();
        var d = trials.Features.Columns;
        var covariance = new Matrix(d, d);
        foreach (var (label, moments) in trials.ByClass.Index().Where(each => each.Item.Count > 1))
        {
            var (scale, intensity) = (1.0 / (moments.Count - 1) / trials.Classes, Intensity(trials, label, moments));
            covariance.AddScaled(scale * (1 - intensity), moments.Scatter);
            for (var i = 0; i < d; i++)
            {
                covariance[i, i] += scale * (intensity + 1e-10) * moments.Scatter[i, i];
            }
        }

        // A feature that never varies within a class would leave the matrix singular.
        for (var i = 0; i < d; i++)
        {
            covariance[i, i] = covariance[i, i] > 1e-20 ? covariance[i, i] : 1;
        }

        var cholesky = Cholesky.Of(covariance);
        return Lda.Discriminant(trials.ByClass, gap => cholesky.Solve(gap), withPriors: false);
    }

    private static double Intensity(LabelledFeatures trials, int label, Moments moments)
    {
        var (n, d) = ((double)moments.Count, moments.Mean.Length);
        double[] precisions =
            [.. Enumerable.Range(0, d).Select(i => moments.Scatter[i, i] > 1e-20 ? 1 / moments.Scatter[i, i] : 0)];
        var (correlations, products, squares) = (0.0, 0.0, new double[d]);
        for (var i = 0; i < d; i++)
        {
            for (var j = 0; j < i; j++)
            {
                correlations += 2 * moments.Scatter[i, j] * moments.Scatter[i, j] * precisions[i] * precisions[j];
            }
        }

        foreach (var trial in Enumerable.Range(0, trials.Labels.Length).Where(trial => trials.Labels[trial] == label))
        {
            for (var i = 0; i < d; i++)
            {
                var deviation = trials.Features[trial, i] - moments.Mean[i];
                squares[i] = deviation * deviation * precisions[i];
            }

            products += Math.Pow(squares.Sum(), 2) - Vectors.Dot(squares, squares);
        }

        return correlations > 0 ? Math.Clamp(((n * products) - correlations) / (n - 1) / correlations, 0, 1) : 1;
    }
}

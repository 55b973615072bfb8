using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Classifiers;

/// <summary>
/// <see cref="WeightedAdaptation"/> in its dual form, α = ((E + 10·M) K + 0.1·I)⁻¹ E y over all trials, with the kernel
/// exp(−‖x − x′‖²/v); v is the sum of the features' variances in the labelled trials. Writing E + 10·M = Rᵀ R makes the system
/// symmetric: α = Rᵀ (R K Rᵀ + 0.1·I)⁻¹ [√e·y; 0].
/// </summary>
internal sealed class KernelAdaptation(double targetWeight) : IClassifier
{
    public IDecisionRule Fit(TransductiveAccess access)
    {
        var (source, labelled) = (access.Labelled.Source, access.Labelled.Pooled());
        var (n, classes, points) = (labelled.Labels.Length, source.Classes, Matrix.Stack([labelled.Features, access.Test]));
        var all = labelled.ByClass.Aggregate((a, b) => a.Pool(b));
        var width = all.Scatter.Trace() > 0 ? all.Scatter.Trace() / n : 1;
        double[] roots = [.. Roots(source.Labels, 1), .. Roots(access.Labelled.Calibration.Labels, targetWeight)];
        var gaps = Gaps([.. labelled.Labels, .. WeightedAdaptation.Guesses(access)], source.Labels.Length, classes);

        var kernel = Kernel(points, points, width);
        var (mixed, system) = (gaps * kernel, new Matrix(n + gaps.Rows, n + gaps.Rows));
        for (var i = 0; i < system.Rows; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                system[i, j] = i < n ? roots[i] * kernel[i, j] * roots[j]
                    : j < n ? mixed[i - n, j] * roots[j]
                    : Vectors.Dot(mixed.Row(i - n), gaps.Row(j - n));
            }
        }

        system.AddToDiagonal(WeightedAdaptation.Ridge);
        var (cholesky, weights) = (Cholesky.Of(system), new Matrix(classes - 1, points.Rows));
        for (var k = 1; k < classes; k++)
        {
            var signs = labelled.Labels.Select((label, i) => roots[i] * (label == k ? 2 : label == 0 ? -2 : 0));
            var solution = cholesky.Solve([.. signs, .. new double[gaps.Rows]]);
            gaps.TransposeTimes(solution.AsSpan(n)).CopyTo(weights.Row(k - 1));
            for (var i = 0; i < n; i++)
            {
                weights[k - 1, i] += roots[i] * solution[i];
            }
        }

        return new Rule(points, width, weights);
    }

    /// <summary>√e for one domain, in which every class weighs as much as its first does.</summary>
    private static IEnumerable<double> Roots(int[] labels, double weight)
    {
        var counts = labels.CountBy(label => label).ToDictionary();
        return labels.Select(label => Math.Sqrt(weight * counts[counts.Keys.Min()] / counts[label]));
    }

    /// <summary>The rows of R that take the source's mean less the target's: for each class, and last for all trials.</summary>
    private static Matrix Gaps(int[] labels, int sourceCount, int classes)
    {
        var gaps = new Matrix(sourceCount > 0 ? classes + 1 : 0, labels.Length);
        for (var k = 0; k < gaps.Rows; k++)
        {
            var root = Math.Sqrt(WeightedAdaptation.DiscrepancyWeight * (k == classes ? classes : 1));
            foreach (var domain in Enumerable.Range(0, labels.Length)
                .Where(i => k == classes || labels[i] == k).GroupBy(i => i < sourceCount))
            {
                var share = (domain.Key ? root : -root) / domain.Count();
                foreach (var trial in domain)
                {
                    gaps[k, trial] = share;
                }
            }
        }

        return gaps;
    }

    private static Matrix Kernel(Matrix a, Matrix b, double width)
    {
        var kernel = a.TimesTranspose(b);
        double[] squares = [.. Enumerable.Range(0, b.Rows).Select(j => Vectors.Dot(b.Row(j), b.Row(j)))];
        for (var i = 0; i < a.Rows; i++)
        {
            var square = Vectors.Dot(a.Row(i), a.Row(i));
            for (var j = 0; j < b.Rows; j++)
            {
                kernel[i, j] = Math.Exp(((2 * kernel[i, j]) - square - squares[j]) / width);
            }
        }

        return kernel;
    }

    private sealed record Rule(Matrix Points, double Width, Matrix Weights) : IDecisionRule
    {
        public Matrix LogOdds(Matrix features) => Kernel(features, Points, Width).TimesTranspose(Weights);
    }
}

using System.Runtime.CompilerServices;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Numerics.Optimisation;

namespace BciPipeline.Decoding.Classifiers;

/// <summary>
/// Minimises ½·λ·‖W‖² + Σ −ln p(y | x) over the source and the labelled target trials; features are unscaled and offsets
/// unpenalised. Two classes have one weight vector; more have one each, under a softmax.
/// </summary>
internal sealed class LogisticRegression(double penalty) : IInductiveClassifier
{
    /// <summary>For the largest derivative of the objective per trial.</summary>
    private const double Tolerance = 1e-6;

    public IDecisionRule Fit(LabelledAccess access)
    {
        var trials = access.Pooled();
        var (d, n, vectors) = (trials.Features.Columns, trials.Labels.Length, trials.Classes == 2 ? 1 : trials.Classes);

        // Offsets are found about the features' mean, which changes no prediction but takes fewer steps.
        var centre = trials.Features.TransposeTimes([.. Enumerable.Repeat(1.0 / n, n)]);
        var solution = new Matrix(vectors, d + 1, Lbfgs.Minimise(
            (x, gradient) => Objective(trials, centre, new(vectors, d + 1, x), new(vectors, d + 1, gradient)),
            vectors * (d + 1),
            Tolerance * n,
            access.Cancellation));

        var rule = new LinearRule(new Matrix(trials.Classes - 1, d), new double[trials.Classes - 1]);
        for (var k = 0; k < rule.Offsets.Length; k++)
        {
            var row = solution.Row(vectors - rule.Offsets.Length + k).ToArray();
            Vectors.AddScaled(vectors == 1 ? 0 : -1, solution.Row(0), row);
            row.AsSpan(0, d).CopyTo(rule.Weights.Row(k));
            rule.Offsets[k] = row[d] - Vectors.Dot(centre, row);
        }

        return rule;
    }

    /// <summary>Each trial is read once, for its scores and then its share of the gradient, since memory sets the pace.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Objective(LabelledFeatures trials, double[] centre, Matrix x, Matrix gradient)
    {
        var (features, d, first, loss) = (trials.Features, centre.Length, trials.Classes - x.Rows, 0.0);
        double[] scores = new double[trials.Classes], offsets = new double[x.Rows];
        for (var k = 0; k < x.Rows; k++)
        {
            offsets[k] = x[k, d] - Vectors.Dot(centre, x.Row(k));
        }

        for (var trial = 0; trial < features.Rows; trial++)
        {
            var (largest, sum) = (first == 0 ? double.MinValue : 0, 0.0);
            for (var k = 0; k < x.Rows; k++)
            {
                scores[first + k] = Vectors.Dot(features.Row(trial), x.Row(k)) + offsets[k];
                largest = Math.Max(largest, scores[first + k]);
            }

            foreach (var score in scores)
            {
                sum += Math.Exp(score - largest);
            }

            var (normaliser, label) = (largest + Math.Log(sum), trials.Labels[trial]);
            loss += normaliser - scores[label];
            for (var k = 0; k < x.Rows; k++)
            {
                var error = Math.Exp(scores[first + k] - normaliser) - (label == first + k ? 1 : 0);
                Vectors.AddScaled(error, features.Row(trial), gradient.Row(k));
                gradient[k, d] += error;
            }
        }

        for (var k = 0; k < x.Rows; k++)
        {
            var weights = x.Row(k)[..d];
            Vectors.AddScaled(-gradient[k, d], centre, gradient.Row(k));
            Vectors.AddScaled(penalty, weights, gradient.Row(k));
            loss += penalty * Vectors.Dot(weights, weights) / 2;
        }

        return loss;
    }
}

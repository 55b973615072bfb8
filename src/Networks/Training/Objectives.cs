using BciPipeline.Networks.Layers;

namespace BciPipeline.Networks.Training;

/// <summary>
/// Losses over a batch that has gone forward. Each returns its value and leaves its gradient in place of the logits.
/// Every window of every trial counts as one example i, with probabilities p_i over the classes k.
/// </summary>
internal static class Objectives
{
    /// <summary>The temperature of MCC and T-TIME, and what they add to a probability before its logarithm.</summary>
    public const double Temperature = 2, Guard = 1e-5;

    /// <summary>mean_i −ln p_i[label].</summary>
    public static double CrossEntropy(Pass pass, ReadOnlySpan<int> labels)
    {
        Span<double> p = stackalloc double[pass.Network.Design.Classes];
        var (loss, count) = (0.0, pass.Count * pass.Windows);
        for (var trial = 0; trial < pass.Count; trial++)
        {
            for (var window = 0; window < pass.Windows; window++)
            {
                Softmax.Read(pass, trial, window, p);
                loss -= Math.Log(Math.Max(p[labels[trial]], double.Epsilon));
                p[labels[trial]] -= 1;
                foreach (ref var value in p)
                {
                    value /= count;
                }

                Softmax.WriteGradient(pass, trial, window, p);
            }
        }

        return loss / count;
    }

    /// <summary>mean_i H(p_i), where H(p) = −Σ_k p_k ln p_k.</summary>
    public static double Entropy(Pass pass)
    {
        var p = Probabilities(pass, temperature: 1);
        Chain(pass, p, temperature: 1, (i, k) => EntropySlope(p[i][k], double.Epsilon) / p.Length);
        return p.Average(example => Entropy(example, double.Epsilon));
    }

    /// <summary>T-TIME (Li et al. 2024): mean_i H(p_i) − H(q), where q_k ∝ classWeights_k · mean_i p_ik sums to 1.</summary>
    public static double InformationMaximisation(Pass pass, double[] classWeights)
    {
        var p = Probabilities(pass, Temperature);
        double[] weighted = [.. classWeights.Select((weight, k) => weight * p.Average(example => example[k]))];
        var total = weighted.Sum();
        double[] q = [.. weighted.Select(value => value / total)];
        var meanSlope = q.Sum(value => value * EntropySlope(value, Guard));
        Chain(pass, p, Temperature, (i, k) =>
            (EntropySlope(p[i][k], Guard) - (classWeights[k] / total * (EntropySlope(q[k], Guard) - meanSlope))) / p.Length);
        return p.Average(example => Entropy(example, Guard)) - Entropy(q, Guard);
    }

    /// <summary>
    /// Minimum class confusion (Jin et al. 2020): 1 − mean_k G_kk / Σ_j G_kj, where G = Σ_i u_i p_i p_iᵀ and the certainties
    /// u_i = 1 + exp(−H(p_i)) count as constants.
    /// </summary>
    public static double ClassConfusion(Pass pass)
    {
        var (p, classes) = (Probabilities(pass, Temperature), pass.Network.Design.Classes);
        double[] certainty = [.. p.Select(example => 1 + Math.Exp(-Entropy(example, Guard)))];
        var (own, all) = (new double[classes], new double[classes]);
        for (var k = 0; k < classes; k++)
        {
            own[k] = p.Select((example, i) => certainty[i] * example[k] * example[k]).Sum();
            all[k] = p.Select((example, i) => certainty[i] * example[k]).Sum() + 1e-100;
        }

        Chain(pass, p, Temperature, (i, k) => certainty[i] * ((own[k] / all[k]) - (2 * p[i][k])) / all[k] / classes);
        return 1 - own.Select((value, k) => value / all[k]).Average();
    }

    /// <summary>Examples × classes, the windows of one trial after those of another.</summary>
    public static double[][] Probabilities(Pass pass, double temperature)
    {
        var p = new double[pass.Count * pass.Windows][];
        for (var i = 0; i < p.Length; i++)
        {
            Softmax.Read(pass, i / pass.Windows, i % pass.Windows, p[i] = new double[pass.Network.Design.Classes], temperature);
        }

        return p;
    }

    private static double Entropy(double[] p, double guard) => -p.Sum(value => value * Math.Log(value + guard));

    private static double EntropySlope(double p, double guard) => -Math.Log(p + guard) - (p / (p + guard));

    /// <summary>From slopes s = ∂loss/∂p to the logits: p_k · (s_k − Σ_j p_j s_j) / temperature.</summary>
    private static void Chain(Pass pass, double[][] p, double temperature, Func<int, int, double> slope)
    {
        Span<double> gradient = stackalloc double[p[0].Length];
        for (var i = 0; i < p.Length; i++)
        {
            var mean = 0.0;
            for (var k = 0; k < gradient.Length; k++)
            {
                mean += p[i][k] * (gradient[k] = slope(i, k));
            }

            for (var k = 0; k < gradient.Length; k++)
            {
                gradient[k] = p[i][k] * (gradient[k] - mean) / temperature;
            }

            Softmax.WriteGradient(pass, i / pass.Windows, i % pass.Windows, gradient);
        }
    }
}

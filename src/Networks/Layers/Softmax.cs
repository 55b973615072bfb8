namespace BciPipeline.Networks.Layers;

/// <summary>Between a pass's logits and class probabilities. A single logit z stands for the two logits (0, z).</summary>
internal static class Softmax
{
    /// <summary>p = softmax(logits / temperature) for one window of one trial.</summary>
    public static void Read(Pass pass, int trial, int window, Span<double> p, double temperature = 1)
    {
        var logits = pass.Logits(trial);
        var (implied, largest, sum) = (p.Length - (logits.Length / pass.Windows), double.NegativeInfinity, 0.0);
        for (var k = 0; k < p.Length; k++)
        {
            p[k] = k < implied ? 0 : logits[((k - implied) * pass.Windows) + window] / temperature;
            largest = Math.Max(largest, p[k]);
        }

        foreach (ref var value in p)
        {
            sum += value = Math.Exp(value - largest);
        }

        foreach (ref var value in p)
        {
            value /= sum;
        }
    }

    /// <summary>Replaces a window's logits by their gradient, given one value per class.</summary>
    public static void WriteGradient(Pass pass, int trial, int window, ReadOnlySpan<double> gradient)
    {
        var logits = pass.Logits(trial);
        var implied = gradient.Length - (logits.Length / pass.Windows);
        for (var k = implied; k < gradient.Length; k++)
        {
            logits[((k - implied) * pass.Windows) + window] = (float)gradient[k];
        }
    }
}

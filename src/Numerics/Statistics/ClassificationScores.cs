namespace BciPipeline.Numerics.Statistics;

/// <summary>How well hard decisions match the labels. Kappa is NaN where labels and decisions are all of one class.</summary>
/// <param name="Accuracy">The share of correct decisions.</param>
/// <param name="BalancedAccuracy">The mean recall of the classes that occur among the labels.</param>
/// <param name="Kappa">(accuracy − e)/(1 − e), where e = Σₖ labelledₖ·predictedₖ/n² (Cohen 1960).</param>
public readonly record struct ClassificationScores(double Accuracy, double BalancedAccuracy, double Kappa)
{
    /// <summary>Scores decisions against labels, both in 0 … classes − 1, without allocating.</summary>
    public static ClassificationScores Of(ReadOnlySpan<int> labels, ReadOnlySpan<int> predicted, int classes)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(predicted.Length, labels.Length);
        var counts = classes <= 256 ? stackalloc int[3 * classes] : new int[3 * classes];
        var actual = counts[..classes];
        var chosen = counts.Slice(classes, classes);
        var hits = counts[(2 * classes)..];
        for (var i = 0; i < labels.Length; i++)
        {
            actual[labels[i]]++;
            chosen[predicted[i]]++;
            hits[labels[i]] += labels[i] == predicted[i] ? 1 : 0;
        }

        double n = labels.Length, correct = 0, recalls = 0, present = 0, expected = 0;
        for (var k = 0; k < classes; k++)
        {
            correct += hits[k];
            expected += (double)actual[k] * chosen[k];
            if (actual[k] > 0)
            {
                recalls += (double)hits[k] / actual[k];
                present++;
            }
        }

        return new(correct / n, recalls / present, (correct * n - expected) / (n * n - expected));
    }
}

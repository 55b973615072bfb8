using BciPipeline.Numerics.Statistics;
using BciPipeline.Stages.Adapt;

namespace BciPipeline.Stages.Evaluate;

/// <summary>Scores one subject's prediction sets against the labels, in buffers that all the sets share.</summary>
public sealed class ClassificationScoring(int[] labels, int classes)
{
    private readonly bool[] _tested = new bool[labels.Length];
    private int[] _actual = [], _predicted = [];
    private float[] _probabilities = [];

    public static IReadOnlyList<string> Metrics { get; } = ["accuracy", "balanced_accuracy", "kappa", "roc_auc"];

    /// <summary>The trials that occurred in any set so far.</summary>
    public TestedTrials Tested
    {
        get
        {
            var counts = new int[classes];
            for (var trial = 0; trial < labels.Length; trial++)
            {
                counts[labels[trial]] += _tested[trial] ? 1 : 0;
            }

            return new(counts.Sum(), classes, counts.Max());
        }
    }

    /// <summary>The class that one row of log-odds decides for.</summary>
    public static int Decide(ReadOnlySpan<float> logOdds)
    {
        var (best, largest) = (0, 0f);
        for (var k = 0; k < logOdds.Length; k++)
        {
            (best, largest) = logOdds[k] > largest ? (k + 1, logOdds[k]) : (best, largest);
        }

        return best;
    }

    /// <summary>
    /// The probability of each class, pₖ = exp(zₖ)/Σ exp(z), where z₀ = 0 and the rest are one row of log-odds.
    /// </summary>
    public static void Softmax(ReadOnlySpan<float> logOdds, Span<float> probabilities)
    {
        var decided = Decide(logOdds);
        var (largest, sum) = (decided == 0 ? 0 : logOdds[decided - 1], 0f);
        for (var k = 0; k <= logOdds.Length; k++)
        {
            sum += probabilities[k] = k == decided ? 1 : MathF.Exp((k == 0 ? 0 : logOdds[k - 1]) - largest);
        }

        for (var k = 0; k <= logOdds.Length; k++)
        {
            probabilities[k] /= sum;
        }
    }

    /// <summary>Adds the <see cref="Metrics"/> of a set to a group.</summary>
    public void Score(PredictionSet set, ScoreGroup group)
    {
        var trials = set.Trials.Span;
        var logOdds = set.LogOdds.Span;
        var (rows, odds) = (trials.Length, classes - 1);
        if (rows > _actual.Length)
        {
            (_actual, _predicted, _probabilities) = (new int[rows], new int[rows], new float[rows * classes]);
        }

        for (var row = 0; row < rows; row++)
        {
            _tested[trials[row]] = true;
            _actual[row] = labels[trials[row]];
            if (classes == 2)
            {
                _predicted[row] = logOdds[row] > 0 ? 1 : 0;
                continue;
            }

            _predicted[row] = Decide(logOdds.Slice(row * odds, odds));
            Softmax(logOdds.Slice(row * odds, odds), _probabilities.AsSpan(row * classes, classes));
        }

        var actual = _actual.AsSpan(0, rows);
        var scores = ClassificationScores.Of(actual, _predicted.AsSpan(0, rows), classes);
        var area = classes == 2
            ? RocAuc.Binary(actual, logOdds)
            : RocAuc.OneVersusRest(actual, _probabilities.AsSpan(0, rows * classes), classes);
        group.Add("accuracy", scores.Accuracy, set.Repeat);
        group.Add("balanced_accuracy", scores.BalancedAccuracy, set.Repeat);
        group.Add("kappa", scores.Kappa, set.Repeat);
        group.Add("roc_auc", area, set.Repeat);
    }
}

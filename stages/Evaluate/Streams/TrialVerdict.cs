using BciPipeline.Stages.Adapt;

namespace BciPipeline.Stages.Evaluate.Streams;

/// <summary>What the windows of one trial say together (Wimpff et al. 2024).</summary>
/// <param name="Probabilities">Of each class, averaged over the windows.</param>
/// <param name="Votes">For each class, the windows that decided for it.</param>
public sealed record TrialVerdict(float[] Probabilities, int[] Votes)
{
    /// <summary>The class with the highest mean probability, which TAcc scores; of equal ones, the first.</summary>
    public int Averaged => Array.IndexOf(Probabilities, Probabilities.Max());

    /// <summary>The class with most votes, which uTAcc scores; of equal ones, the more probable.</summary>
    public int Voted => Enumerable.Range(0, Votes.Length).MaxBy(label => (Votes[label], Probabilities[label]));

    /// <summary>−Σ p ln p of the mean probabilities.</summary>
    public double Entropy => -Probabilities.Where(p => p > 0).Sum(p => p * Math.Log(p));

    /// <param name="logOdds">Windows × (classes − 1).</param>
    public static TrialVerdict Of(ReadOnlySpan<float> logOdds, int classes)
    {
        var (sums, votes, probabilities) = (new double[classes], new int[classes], new float[classes]);
        var windows = logOdds.Length / (classes - 1);
        for (var window = 0; window < windows; window++)
        {
            var row = logOdds.Slice(window * (classes - 1), classes - 1);
            votes[ClassificationScoring.Decide(row)]++;
            ClassificationScoring.Softmax(row, probabilities);
            for (var label = 0; label < classes; label++)
            {
                sums[label] += probabilities[label];
            }
        }

        return new(Array.ConvertAll(sums, sum => (float)(sum / windows)), votes);
    }

    /// <summary>The verdict on each trial of a set, in time order.</summary>
    public static List<(int Trial, TrialVerdict Verdict)> All(PredictionSet set, int classes)
    {
        var (trials, odds) = (set.Trials.ToArray(), classes - 1);
        return
        [
            .. from row in Enumerable.Range(0, trials.Length)
               group set.LogOdds.Slice(row * odds, odds).ToArray() by trials[row] into windows
               orderby windows.Key
               select (windows.Key, Of([.. windows.SelectMany(logOdds => logOdds)], classes)),
        ];
    }
}

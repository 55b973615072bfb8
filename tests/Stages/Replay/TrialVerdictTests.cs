using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Evaluate.Streams;

namespace BciPipeline.Stages.Tests.Replay;

public sealed class TrialVerdictTests
{
    [Fact]
    public void ProbabilitiesAreAveraged_NotLogOdds_AndVotesAreCountedApart()
    {
        // Trial 5 has one sure window against two doubtful ones. In trial 2, the mean of the log-odds would be positive.
        double[] probabilities = [0.99, 0.9999, 0.4, 0.1, 0.4, 0.1];
        float[] logOdds = [.. probabilities.Select(p => (float)Math.Log(p / (1 - p)))];
        var verdicts = TrialVerdict.All(new PredictionSet("", null, null, (int[])[5, 2, 5, 2, 5, 2], logOdds), classes: 2);
        Assert.Equal([(2, 0, 0), (5, 1, 0)], verdicts.Select(each => (each.Trial, each.Verdict.Averaged, each.Verdict.Voted)));
        Assert.Equal(-((0.4 * Math.Log(0.4)) + (0.6 * Math.Log(0.6))), verdicts[0].Verdict.Entropy, tolerance: 1e-4);
    }

    [Fact]
    public void ATiedVote_GoesToTheMoreProbableClass() => Assert.Equal(2, TrialVerdict.Of([1, 0, 0, 3], classes: 3).Voted);
}

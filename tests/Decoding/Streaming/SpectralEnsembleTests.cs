using BciPipeline.Decoding.Streaming;
using BciPipeline.Numerics;

namespace BciPipeline.Decoding.Tests.Streaming;

public sealed class SpectralEnsembleTests
{
    [Fact]
    public void Ensemble_LearnsWithoutLabels_WhichMembersToTrust()
    {
        var random = new RandomStream(0, "votes");
        double[] accuracies = [0.9, 0.9, 0.9, 0.5, 0.5, 0.5, 0.1];
        var (ensemble, right, majority) = (Of(accuracies.Length), 0, 0);
        for (var trial = 0; trial < 500; trial++)
        {
            var truth = random.NextIndex(2) == 1 ? 1f : -1f;
            var votes = Array.ConvertAll(accuracies, accuracy => random.NextUniform() < accuracy ? truth : -truth);
            right += Decide(ensemble, votes) * truth > 0 ? 1 : 0;
            majority += votes.Sum() * truth > 0 ? 1 : 0;
        }

        // Four members that are 90% right or 90% wrong allow 97.2%; the plain majority has about 77%.
        Assert.InRange(right, 470, 500);
        Assert.InRange(majority, 350, 420);
    }

    [Fact]
    public void Ensemble_AveragesProbabilitiesAtFirst_AndThenCountsVotesThatNeverChanged()
    {
        var ensemble = Of(3);
        float[] logOdds = [MathF.Log(9), -0.1f, -0.1f];
        var mean = (0.9 + (2 / (1 + Math.Exp(0.1)))) / 3;
        Assert.All(
            Enumerable.Range(0, 3), _ => Assert.Equal(Math.Log(mean / (1 - mean)), Decide(ensemble, logOdds), tolerance: 1e-6));
        Assert.Equal(Math.Log(0.5), Decide(ensemble, logOdds), tolerance: 1e-6);
    }

    private static SpectralEnsemble Of(int members) => new([.. Enumerable.Range(0, members).Select(member => new Echo(member))]);

    private static float Decide(SpectralEnsemble ensemble, float[] logOdds)
    {
        var decided = new float[1];
        ensemble.Decode(new(logOdds), decided);
        return decided[0];
    }

    private sealed class Echo(int sample) : IStreamDecoder
    {
        public void Decode(StreamAccess window, Span<float> logOdds) => logOdds[0] = window.Samples[sample];
    }
}

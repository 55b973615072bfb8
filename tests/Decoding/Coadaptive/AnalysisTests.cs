using BciPipeline.Decoding.Classifiers;
using BciPipeline.Decoding.Coadaptive;
using BciPipeline.Numerics;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Numerics.Signal;
using static BciPipeline.Decoding.Tests.Coadaptive.Sessions;

namespace BciPipeline.Decoding.Tests.Coadaptive;

public sealed class AnalysisTests
{
    [Fact]
    public void DecoderSeparabilityAndSpectra_AgreeWithScikitLearnAndSciPy()
    {
        var timeline = Timeline(runs: 1, trials: 6);
        var features =
            Features(timeline, gap: 1, columns: 9) * new Matrix(9, 9, Features(timeline, 0, name: "mixing").Values[..81]);
        var examples = Examples.Of(features, Enumerable.Range(0, 150).Select(tick => (tick, tick / TicksPerTrial % 2)));
        var (signal, spectra) = Analyse(timeline, amplitude: 0.7);
        var expected = Python.Evaluate<Dictionary<string, double[]>>(
            """
            import numpy as np
            from scipy import signal, stats
            from sklearn.covariance import ledoit_wolf
            y = np.array(data["labels"]); x = np.reshape(data["features"], (len(y), -1)); eeg = np.array(data["eeg"])
            rest, imagery = x[y == 0], x[y == 1]
            means = np.array([rest.mean(0), imagery.mean(0)])
            w = np.linalg.solve(ledoit_wolf(x - means[y], assume_centered=True)[0], means[1] - means[0])
            fisher = lambda a, b: abs(a.mean(0) - b.mean(0)) / np.sqrt(a.var(0, ddof=1) + b.var(0, ddof=1))
            p, q = (stats.multivariate_normal(part.mean(0), np.cov(part.T)) for part in (imagery, rest))
            corners = np.vstack([3 * np.linalg.cholesky(p.cov).T, -3 * np.linalg.cholesky(p.cov).T]) + p.mean
            ends = np.arange(128, len(eeg) + 1, 8)
            logs = np.log(signal.welch([eeg[end - 128:end] for end in ends], 128, "hann", 64, 48)[1][:, 4:16])
            cued = (ends - 1) // 896 % 2
            trials = np.array([eeg[onset - 448:onset + 896] for onset in (896, 2688, 4480)])
            power = signal.spectrogram(trials, 128, "hann", 128, 112)[2].mean(0)
            divergence = -p.entropy() - q.logpdf(corners).mean()  # exact: the corners have p's mean and covariance
            result = {
                "log-odds": (x - means.mean(0)) @ w,
                "kept": [(abs(stats.zscore(x, ddof=1)) <= 2).all(1).sum()],
                "measures": [stats.pearsonr(x[:, 2], y)[0] ** 2, fisher(rest, imagery)[2], divergence],
                "fisher": fisher(logs[cued == 0], logs[cued == 1]),
                "changes": (power / power[:, :17].mean(1, keepdims=True) - 1)[[11, 30]].T.ravel(),
            }
            """,
            new { Features = examples.Features.Values, examples.Labels, Eeg = signal });
        var (rest, imagery) = (examples.ByClass[0], examples.ByClass[1]);
        var rule = PapersLda.Fit(new LabelledAccess(examples, examples));
        Close(expected["log-odds"], rule.LogOdds(examples.Features).Values, 1e-9);
        Assert.Equal(expected["kept"][0], examples.WithoutOutliers(2).Labels.Length);
        Close(expected["measures"], [Separability.RSquared(rest, imagery, 2), Separability.Fisher(rest, imagery, 2),
            Separability.Divergence(imagery, rest)], 1e-6);
        Close(expected["fisher"], spectra.Fisher.Values, 1e-4);
        Close(expected["changes"], spectra.Changes.Values, 1e-4);
    }

    [Fact]
    public void Divergence_OfTwoNormals_IsTheClosedForm() =>
        Assert.Equal(
            1.306853, Separability.Divergence(new(11, [1], new(1, 1, [40])), new Moments(11, [0], new(1, 1, [10]))), 1e-6);

    [Fact]
    public void OfflineAccuracy_StaysAtChance_WhenWindowsOnlyTellTheirTrial()
    {
        // With 30 features, a fold that held other windows of its test trials could tell all 24 trials apart.
        var timeline = Timeline(runs: 1, trials: 24);
        var (features, marks) = (0.01 * Features(timeline, 0, columns: 30), Features(timeline, 0, columns: 30, name: "marks"));
        features.AddScaled(1, marks.SelectRows([.. Enumerable.Range(0, timeline.Ticks).Select(tick => tick / TicksPerTrial)]));
        double Accuracy(Matrix vectors) =>
            new Separability(timeline, vectors, Labels(timeline))
                .OfflineAccuracy(Enumerable.Range(0, 24), 3, new RandomStream(0, "folds"));
        Assert.InRange(Accuracy(features), 0.2, 0.75);
        Assert.Equal(0.84, Accuracy(Features(timeline, gap: 2)), 0.03);
    }

    [Fact]
    public void Maps_ShowAHalvedAmplitudeAsThreeQuartersOfThePowerLost()
    {
        var spectra = Analyse(Timeline(runs: 1, trials: 40), amplitude: 0.5).Spectra;
        Assert.Equal(-0.75, spectra.Change(0, Array.IndexOf(spectra.Times, 3), 0), 0.02);
        Assert.Equal(0, spectra.MeanChange(0, 30, 30), 0.3);
    }

    [Fact]
    public void Maps_AreTheSame_AtAnAmplifiersRateAndInChunks()
    {
        Spectra At(int rate, int chunk)
        {
            var timeline = new Timeline(rate, Step, [[(0, 4 * rate), (4 * rate, 8 * rate)]]);
            var analysis = new SpectralAnalysis(timeline, [0, 1], Matrix.Identity(1), new([0], (-3, -1), [11]));
            var signal = Enumerable.Range(0, 9 * rate).Select(n => (double)n / rate)
                .Select(t => (float)((2 - Math.Tanh(4 * (t - 4))) * double.SinPi(22 * t)));
            foreach (var part in signal.Chunk(chunk))
            {
                analysis.Add(new([part]));
            }

            analysis.EndRun();
            return analysis.Finish();
        }

        Close(At(128, chunk: 2000).Changes.Values, At(512, chunk: 37).Changes.Values, 1e-3);
    }

    [Fact]
    public void Stability_IsTheOverlapOfTheBestFeatures() =>
        Assert.Equal(
            0.5, new Spectra(new(2, 4, [4, 3, 2, double.NaN, 1, 3, 4, 2]), [], [], new(0, 0)).Stability(run: 1, best: 2));

    [Fact]
    public void Performance_PoolsTicks_AndCountsATieAsRest()
    {
        var timeline = new Timeline(8, Step, [[(0, 4), (4, 8), (8, 11), (11, 13)]]);
        float[] logOdds = [1, 1, -1, -1, 1, 1, -1, -1, 1, 1, float.NaN, float.NaN, float.NaN];
        Assert.Equal(new(0.6, 2 / 3.0, 0.5, 3, 2), Performance.Of(timeline, [0, 1, 1, 0], logOdds, [0, 1, 2, 3]));
    }

    [Fact]
    public void BandPowers_UseNoLaterSample_AndRecoverFromMissingOnes()
    {
        var timeline = Timeline(runs: 1, trials: 2);
        var signal = Analyse(timeline, 0.5).Signal;
        var powers = new BandPowers(Matrix.Identity(1), [IirDesign.Butterworth(5, new(10, 13), Rate)], Rate);
        Matrix clean = new(timeline.Ticks, 1), broken = new(timeline.Ticks, 1);
        powers.ReadRun(new([signal]), timeline.Trials, clean);
        signal[16 * 40] = float.NaN;
        powers.ReadRun(new([signal]), timeline.Trials, broken);
        Assert.Equal(clean.Values[..40], broken.Values[..40]);
        Assert.Equal([.. Enumerable.Range(0, 7), .. Enumerable.Range(40, 8)], Enumerable.Range(0, 112)
            .Where(tick => double.IsNaN(broken[tick, 0])));
        Close(clean.Values[80..], broken.Values[80..], 1e-3);
    }

    private static void Close(double[] expected, double[] actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);

    /// <summary>An 11 Hz rhythm in noise, scaled to <paramref name="amplitude"/> during imagery.</summary>
    private static (float[] Signal, Spectra Spectra) Analyse(Timeline timeline, double amplitude)
    {
        var random = new RandomStream(0, "eeg");
        double Rhythm(int n) => 4 * (n / TrialSamples % 2 == 1 ? amplitude : 1) * double.SinPi(22.0 * n / Rate);
        var signal = Enumerable.Range(0, timeline.Trials[^1].End).Select(n => (float)(random.NextNormal() + Rhythm(n))).ToArray();
        var analysis = new SpectralAnalysis(timeline, Labels(timeline), Matrix.Identity(1), new([0], (-3, -1), [11, 30]));
        analysis.Add(new([signal]));
        analysis.EndRun();
        return (signal, analysis.Finish());
    }
}

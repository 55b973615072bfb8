using BciPipeline.Common;
using BciPipeline.Decoding.Artifacts;
using BciPipeline.Decoding.Sources;
using BciPipeline.Numerics;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Numerics.Signal;
using static BciPipeline.Decoding.Tests.Trajectory.Pursuits;

namespace BciPipeline.Decoding.Tests.Artifacts;

public sealed class ArtifactTests
{
    private const int Rate = 100, Channels = 12;

    // Gaze to the side, gaze upwards and the lids. The first four channels lie left, right, above and below the eyes.
    private static readonly Matrix Eyes = new(3, Channels,
    [
        -0.5, 0.5, 0, 0, -0.3, 0.3, -0.2, 0.2, -0.1, 0.1, 0, 0,
        0, 0, 0.5, -0.5, 0.3, 0.3, 0.2, 0.2, 0.1, 0.1, 0.05, 0.05,
        0.2, 0.2, 0.8, -0.2, 0.5, 0.5, 0.2, 0.2, 0.05, 0.05, 0, 0,
    ]);

    private static readonly Point[] Places =
        [.. Enumerable.Range(0, Channels).Select(i => new Point(i % 4, 1.1 * (i / 4), 0.01 * i * i))];

    private readonly RandomStream _random = new(0, "artifacts");

    [Fact]
    public void Shrinkage_Logistic_AndHear_AgreeWithTheirDefinitionsInNumPy()
    {
        var x = Normal(_random, 80, 4) * Normal(_random, 4, 4);
        Array.ForEach([.. Enumerable.Range(0, 30)], row => x[row, 0] += 2);
        var (clean, popped) = (Noise(300), Noise(1500));
        popped[5][1000..1100].Fill(60);
        var expected = Python.Evaluate<double[][]>("""
            import numpy as np
            from scipy import optimize, signal, special
            x, clean, popped, places = (np.array(data[key]) for key in ("x", "clean", "popped", "places"))
            n, z, upper = len(x), (x - x.mean(0)) / x.std(0, ddof=1), np.triu_indices(4, 1)
            g = (n**2 / (n - 1)**3 * (z[:, :, None] * z[:, None]).var(0))[upper].sum() / (np.corrcoef(x.T)[upper]**2).sum()
            N = np.cov(x.T) * (1 - g + g * np.eye(4))
            def loss(p):
                w = p[:4] - p[4:8]
                margins = np.where(np.arange(n) < 30, -1, 1) * (x @ w + p[8])
                return np.logaddexp(0, margins).mean() + w @ N @ w / 2 + 0.01 * p[:8].sum()
            p = optimize.minimize(loss, np.zeros(9), bounds=[(0, None)] * 8 + [(None, None)], tol=1e-14).x
            decay = 0.1**(1 / 25)
            amplitude = lambda s, start: np.sqrt(signal.lfilter([1 - decay], [1, -decay], s**2, zi=decay * start)[0])
            usual = amplitude(clean, (clean**2).mean(1, keepdims=True)).mean(1, keepdims=True)
            P = special.ndtr(amplitude(popped, usual**2) / usual - 3)
            distance = np.linalg.norm(places[:, None] - places, axis=2) + np.diag([np.inf] * 12)
            D = (distance <= np.sort(distance)[:, [3]]) / distance
            result = [N.ravel(), p[:4] - p[4:8], (P * (D / D.sum(1, keepdims=True) @ popped) + (1 - P) * popped).ravel()]
            """, new
        {
            x = Rows(x),
            clean = Rows(ToMatrix(clean)),
            popped = Rows(ToMatrix(popped)),
            places = Rows(Point.ToRows(Places)),
        });

        var covariance = ShrunkCovariance.Of(x);
        var counts = new Hear([clean], Places, Rate).Apply(popped);

        AssertClose(new(4, 4, expected[0]), covariance, 1e-12);
        AssertClose(new(1, 4, expected[1]),
            new(1, 4, SparseLogistic.Fit(x.Block(0, 0, 30, 4), x.Block(30, 0, 50, 4), covariance, 1e-9)!), 1e-4);
        AssertClose(new(Channels, 1500, expected[2]), ToMatrix(popped), 1e-5);
        Assert.InRange(popped[5][1010..1100].ToArray().Max(Math.Abs), 0, 10);
        Assert.Equal((true, 0), (counts.Artifacts is > 100 and < 160, counts.Unrepairable));
    }

    [Fact]
    public void Hear_LeavesFlatChannelsAndMissingSamplesAsTheyAre()
    {
        var (clean, signal) = (Noise(300), Noise(300));
        clean[0].Clear();
        signal.Slice(100, 10).Fill(float.NaN);

        new Hear([clean], Places, Rate).Apply(signal);

        Assert.Equal(10 * Channels, ToMatrix(signal).Values.Count(double.IsNaN));
    }

    [Fact]
    public void Hear_FindsTheGlitchesOfARealRecording_AndKnowsThatItCannotRepairThem()
    {
        var lines =
            File.ReadAllLines(Repository.Shared("data/artifacts/eye_state.csv")).Select(line => line.Split(',')[..14]).ToList();
        var signal = new SignalBlock(
            [.. Enumerable.Range(0, 14).Select(channel => lines.Skip(1).Select(row => float.Parse(row[channel])).ToArray())]);
        IirDesign.Butterworth(1, PassBand.Above(1), 128).Start(14).Process(signal);
        var quiet = signal.Slice(55 * 128, 14 * 128);
        var hear = new Hear([quiet], [.. lines[0].Select(name => SphericalHead.Electrode(name)!.Value)], 128);

        Assert.Equal(0, hear.Apply(quiet).Unrepairable);
        Assert.All([898, 10386, 11509, 13179], row => Assert.InRange(hear.Apply(signal.Slice(row, 20)).Unrepairable, 20, 20));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void Sgeyesub_RemovesThePlantedEyes_AndKeepsTheRest(int polarity)
    {
        var correction = Sgeyesub.Fit(EyeSamples.Label(EyeRun(polarity), [0, 1, 2, 3], Rate));

        var brain = new Matrix(1, Channels, [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, -1]);
        Assert.InRange(Eyes.TimesTranspose(correction).Block(0, 4, 3, 8).FrobeniusNorm(), 0, 0.01 * Eyes.FrobeniusNorm());
        AssertClose(brain, brain.TimesTranspose(correction), 0.1);
        Assert.Equal(Channels - 2, SymmetricEigen.ValuesOf(correction.Gram()).Count(value => value > 1e-14));
    }

    [Fact]
    public void Sgeyesub_SaysWhatIsLacking_WhenTheEyesHardlyMove() =>
        Assert.Contains("never shows a look",
            Assert.Throws<InputException>(() => EyeSamples.Label(EyeRun(0.01), [0, 1, 2, 3], Rate)).Message);

    private static Matrix ToMatrix(SignalBlock signal) => new(signal.Channels, signal.Samples,
        [.. Enumerable.Range(0, signal.Channels)
            .SelectMany(channel => signal[channel].ToArray().Select(value => (double)value))]);

    private SignalBlock Noise(int samples) =>
        new(Array.ConvertAll(Normal(_random, Channels, samples).Values, value => (float)(3 * value)), Channels, samples);

    private List<EyeTrial> EyeRun(double gain) => [.. Enum.GetValues<EyeTask>().Select(task =>
    {
        var signal = Noise(16 * Rate);
        for (var i = 0; task != EyeTask.Rest && i < Channels * signal.Samples; i++)
        {
            var swing = double.SinPi((double)(i / Channels) / Rate);
            var size = task == EyeTask.Blink ? 250 * Math.Pow(swing, 20) : 100 * swing;
            signal[i % Channels][i / Channels] += (float)(gain * size * Eyes[(int)task - 1, i % Channels]);
        }

        return new EyeTrial(task, signal);
    })];
}

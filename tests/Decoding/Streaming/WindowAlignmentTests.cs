using BciPipeline.Decoding.Alignment;
using BciPipeline.Decoding.Covariances;
using BciPipeline.Decoding.Streaming;
using BciPipeline.Numerics;

namespace BciPipeline.Decoding.Tests.Streaming;

public sealed class WindowAlignmentTests
{
    private const int Channels = 4, Samples = 48;

    private static readonly Windowing Sliding = new(Channels, Length: 32, Hop: 8);

    public static TheoryData<ReferenceMean> Means => [ReferenceMean.Arithmetic, ReferenceMean.Riemannian];

    [Fact]
    public void OnlineAlignmentAndRiemannMdm_AgreeWithNumPy()
    {
        var (source, calibration, stream) = (Trials(8, "source"), Trials(4, "calibration"), Windows(12));
        int[] labels = [0, 1, 1, 0, 1, 0, 0, 1];
        var expected = Python.Evaluate<double[][]>(
            """
            import numpy as np
            def fun(a, f):
                w, v = np.linalg.eigh(a)
                return (v * f(w)) @ v.T
            def power(a, p): return fun(a, lambda w: w ** p)
            def geodesic(a, b, t): return power(a, .5) @ power(power(a, -.5) @ b @ power(a, -.5), t) @ power(a, .5)
            def mean(cs):
                m = np.mean(cs, 0)
                for _ in range(100):
                    j = np.mean([fun(power(m, -.5) @ c @ power(m, -.5), np.log) for c in cs], 0)
                    m = power(m, .5) @ fun(j, np.exp) @ power(m, .5)
                return m
            def recentred(values):
                means = [mean([x[:, s:s + 32] @ x[:, s:s + 32].T for s in (0, 8, 16)]) for x in np.reshape(values, (-1, 4, 48))]
                w = power(mean(means), -.5)
                return np.array([w @ m @ w for m in means]), w
            def odds(prototypes, x):
                d = [np.sum(np.log(np.linalg.eigvals(np.linalg.solve(p, x @ x.T)).real) ** 2) for p in prototypes]
                return d[0] - d[1]
            stream, labels = np.reshape(data["stream"], (-1, 4, 32)), np.array(data["labels"])
            ea, ra = [], []
            for n, x in enumerate(stream, 1):
                r = x @ x.T if n == 1 else geodesic(r, x @ x.T, 1 / n)
                ra.append(power(r, -.5) @ x)
                ea.append(power(np.mean([y @ y.T for y in stream[:n]], 0), -.5) @ x)
            source, _ = recentred(data["source"])
            prototypes = [mean(source[labels == k]) for k in (0, 1)]
            own, w = recentred(data["calibration"])
            moved = list(prototypes)
            for c, k in zip(own, labels):
                moved[k] = geodesic(moved[k], c, 0.1)
            result = [np.ravel(ea), np.ravel(ra), [odds(prototypes, x) for x in ra], [odds(moved, w @ x) for x in stream]]
            """,
            new { Source = source, Calibration = calibration, Stream = stream, Labels = labels });

        var prototypes = Prototypes.Fit([new(Recentred(source).Means, labels)], classes: 2, CancellationToken.None);
        var (own, whitener) = Recentred(calibration);
        var moved = prototypes.MovedTowards(new(own, labels[..4]), rate: 0.1);
        double[][] actual =
        [
            Aligned(ReferenceMean.Arithmetic, stream.Select(window => (window, SignalFaults.None))),
            Aligned(ReferenceMean.Riemannian, stream.Select(window => (window, SignalFaults.None))),
            Decoded(prototypes, WindowAligner.Online(Sliding, ReferenceMean.Riemannian), stream),
            Decoded(moved, WindowAligner.Fixed(whitener.Matrix), stream),
        ];
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, (a, b) => Math.Abs(a - b) < 1e-5));
    }

    [Theory]
    [MemberData(nameof(Means))]
    public void FaultyWindows_LeaveNoTraceInTheReference_EvenBeforeTheFirstSoundOne(ReferenceMean mean)
    {
        var sound = Windows(6).Select(window => (window, SignalFaults.None)).ToList();
        var dead = (Windows(1)[0].Select((value, i) => i < Sliding.Length ? 0 : value).ToArray(), SignalFaults.DeadChannel);
        var ringing = (Windows(1)[0].Select(value => 1e4f * value).ToArray(), SignalFaults.Settling);
        var mixed = Aligned(mean, [ringing, dead, dead, .. sound[..3], dead, ringing, .. sound[3..]]).Chunk(Sliding.Size)
            .ToArray();
        Assert.Equal(Aligned(mean, sound), mixed[3..6].Concat(mixed[8..]).SelectMany(window => window));
        Assert.Equal(Channels - 1, mixed[2].Sum(value => value * value), tolerance: 1e-3);
    }

    [Theory]
    [MemberData(nameof(Means))]
    public void SingularWindows_AreWhitenedWithinTheirRange(ReferenceMean mean)
    {
        var averageReferenced = Windows(40).Select(window => window
            .Select((value, i) => value - Enumerable.Range(0, Channels).Average(
                c => window[(c * Sliding.Length) + (i % Sliding.Length)]))
            .ToArray());
        var aligned =
            Aligned(mean, averageReferenced.Prepend(new float[Sliding.Size]).Select(window => (window, SignalFaults.None)));
        var powers = aligned.Chunk(Sliding.Size).Select(window => window.Sum(value => value * value)).ToArray();
        Assert.Equal([0, Channels - 1], powers[..2], (a, b) => Math.Abs(a - b) < 1e-3);
        Assert.InRange(powers[1..].Average(), Channels - 1.3, Channels - 0.5);
    }

    [Theory]
    [MemberData(nameof(Means))]
    public void WindowsOfRankOne_GiveFiniteOutput(ReferenceMean mean)
    {
        var windows = Windows(8).Select(
            (window, n) => window.Select((_, i) => window[i % Sliding.Length] * window[n + (i / Sliding.Length)]).ToArray());
        var aligned = Aligned(mean, windows.Concat(Windows(8)).Select(window => (window, SignalFaults.None)));
        Assert.All(aligned, value => Assert.True(double.IsFinite(value)));
    }

    private static (CovarianceSet Means, Whitener Whitener) Recentred(float[] trials)
    {
        var means = Sliding.TrialMeans(trials, Samples, ReferenceMean.Riemannian, CancellationToken.None);
        var whitener = Catalogue.Alignments.Named("PS").Method.Fit(means);
        return (whitener.Apply(means), whitener);
    }

    private static double[] Aligned(ReferenceMean mean, IEnumerable<(float[] Samples, SignalFaults Faults)> windows)
    {
        var aligner = WindowAligner.Online(Sliding, mean);
        return [.. windows.SelectMany(window =>
        {
            var aligned = new float[Sliding.Size];
            aligner.Observe(new(window.Samples, window.Faults));
            aligner.Apply(window.Samples, aligned);
            return aligned;
        })];
    }

    private static double[] Decoded(Prototypes prototypes, WindowAligner aligner, float[][] windows)
    {
        var (decoder, logOdds) = (new AlignedDecoder(Sliding, aligner, prototypes.Decoder(Sliding)), new float[1]);
        return Array.ConvertAll(windows, window =>
        {
            decoder.Decode(new(window), logOdds);
            return (double)logOdds[0];
        });
    }

    private static float[] Trials(int count, string name) => Noise(count, Samples, name);

    private static float[][] Windows(int count) => [.. Noise(count, Sliding.Length, "stream").Chunk(Sliding.Size)];

    /// <summary>Each channel holds some of the one before it. Eighths are exact in JSON and in single precision.</summary>
    private static float[] Noise(int count, int samples, string name)
    {
        var (random, values) = (new RandomStream(1, name), new float[count * Channels * samples]);
        for (var i = 0; i < values.Length; i++)
        {
            var neighbour = i / samples % Channels > 0 ? values[i - samples] : 0;
            values[i] = (float)Math.Round(8 * ((10 * random.NextNormal()) + (0.8 * neighbour))) / 8;
        }

        return values;
    }
}

using System.Text;
using BciPipeline.Formats.Npy;
using BciPipeline.Numerics.Statistics;

namespace BciPipeline.EndToEnd.Tests;

public sealed class CoadaptiveTests : IDisposable
{
    // C3 and C4, and T7 and T8, in the order of eegmmidb.
    private static readonly int[] MotorChannels = [8, 12], TemporalChannels = [40, 41];

    private readonly Sandbox _sandbox = new();

    private static string[] OnOneSubject =>
    [
        "run", Sandbox.Pipeline("coadaptive"), "--data", Repository.Shared("data/eegmmidb"), "--methods", "Coadaptive",
        "--set", "ingest.subjects=[1]", "--workspace", "workspace", "--out", "out",
    ];

    [Fact]
    public void RealRecordings_AreReplayed_AndShowDesynchronisationOverTheMotorCortex()
    {
        // The answers about control are those of table 2 of Cunha et al. (2021), as a German spreadsheet would save them.
        double[] adaptive = [10, 8, 6, 8, 8, 7, 7, 7, 8, 7, 7, 4, 4, 8, 3, 3, 6, 4, 3, 5];
        int[] frozen = [10, 9, 8, 6, 7, 6, 9, 8, 9, 6, 7, 7, 5, 8, 6, 6, 7, 1, 3, 8];
        var answers = adaptive.Select((answer, i) => $"s{i + 1:000};Adaptive;{answer},0\r\ns{i + 1:000};Fixed;{frozen[i]},0\r\n");
        _sandbox.Folder.Write("answers.csv", $"\uFEFFSubject;Stage;<control>\r\n{string.Concat(answers)}");
        _sandbox.Run(
            Sandbox.Pipeline("coadaptive"), "--data", Repository.Shared("data/eegmmidb"), "--predictions",
            "--set", "ingest.subjects=[1-7]", "--set", "evaluate.questionnaire=answers.csv");

        var scores = _sandbox.Table();
        Assert.Equal(
            ["", "12", "4", "8", "adaptive", "calibration", "frozen"], scores.Select(row => row["block"]).Distinct().Order());
        Assert.InRange(Values(scores, "Coadaptive", "erd").Average(), -0.5, -0.05);
        Assert.InRange(BetaChange(MotorChannels), -0.5, Math.Min(-0.05, BetaChange(TemporalChannels) - 0.05));
        Assert.InRange(Values(scores, "Coadaptive", "sample_accuracy").Average(), 0.55, 0.7);
        Assert.Equal(Values(scores, "Coadaptive", "stars", "adaptive"), Values(scores, "AlwaysAdaptive", "stars", "adaptive"));
        Assert.NotEqual(
            Values(scores, "Coadaptive", "sample_accuracy", "12"), Values(scores, "AlwaysAdaptive", "sample_accuracy", "12"));

        var ticks = _sandbox.Table("out/predictions.csv").Where(row => row["subject"] == "S007").ToLookup(row => row["method"]);
        Assert.Equal(("10", "0"), (ticks["Coadaptive"].First()["trial"], ticks["WarmStart"].First()["trial"]));
        var accuracy = ticks["Coadaptive"].Average(row => row["label"] == row["predicted"] ? 1 : 0);
        Assert.Equal(accuracy, Values(scores, "Coadaptive", "sample_accuracy")[^1], 1e-6);

        AssertSecondDecoderAgreesWithPython(ticks["Coadaptive"]);

        var report = File.ReadAllText(_sandbox.Folder["out/report.html"]);
        var r = Correlation.Test(adaptive.AsSpan(0, 7), Values(scores, "Coadaptive", "sample_accuracy", "adaptive")).Statistic;
        Assert.Matches($@"&lt;control&gt;.*6\.2 ± 2\.1.*6\.8 ± 2\.1.*0\.108.*0\.108.*{Math.Abs(r):F2} \(p", report);
        Assert.Contains("S007, session 1, Coadaptive.", report);
    }

    [Fact]
    public void ClosedLoop_NeedsNoData_SaysThatItIsSimulated_AndIsAtChanceWithoutAnEffect()
    {
        var result = _sandbox.Run(
            Sandbox.Pipeline("coadaptive-simulated"), "--methods", "Coadaptive,WarmStart", "--set", "preprocess.rate=128",
            "--set", "ingest.closed-loop={ users: 4, runs: 2, trials: 20 }", "--set", "replay.user.effect=[0, 1]");
        Assert.Contains("Simulated data", result.Output);
        var scores = _sandbox.Table();
        foreach (var method in new[] { "Coadaptive", "WarmStart" })
        {
            Assert.InRange(Values(scores, $"{method}[user.effect=0]", "sample_accuracy").Average(), 0.45, 0.55);
            Assert.InRange(Values(scores, $"{method}[user.effect=1]", "sample_accuracy").Average(), 0.65, 0.95);
            Assert.All(Values(scores, $"{method}[user.effect=1]", "stars_ceiling"), stars => Assert.Equal(20 * 7, stars));
        }
    }

    [Fact]
    public void ThreeChannels_DoWithoutALaplacian_AndLaterRunsChangeNoEarlierDecision()
    {
        ILookup<string, string> FirstRun(string runs)
        {
            _sandbox.Succeed(
            [
                .. OnOneSubject, "--predictions", "--set", $"ingest.runs={runs}", "--set", "preprocess.channels=[C3, Cz, C4]",
                "--set", "feature.power.laplacian=false", "--set", "adapt.coadaptive.memory=[4, 80]",
            ]);
            return _sandbox.Table("out/predictions.csv").Where(row => row["block"] == "4")
                .ToLookup(row => row["method"], row => row["probability"]);
        }

        var alone = FirstRun("[4]");
        Assert.Equal(alone.SelectMany(method => method), FirstRun("[4, 8]").SelectMany(method => method));
        Assert.NotEqual(alone["Coadaptive[coadaptive.memory=4]"], alone["Coadaptive[coadaptive.memory=80]"]);
    }

    [Theory]
    [InlineData("preprocess.channels=[FC3, C5, C3, C1, CP3, FCz, Cz, CPz, C2, FC4, C4, CP4]", "C4 needs .* C6 is missing")]
    [InlineData("ingest.classes=[left_hand, right_hand]", "needs rest trials")]
    [InlineData("adapt.coadaptive.calibration=90", "S001 has 90 trials, but calibration takes 90")]
    [InlineData("preprocess.filter.phase=zero-phase", "may see only the past")]
    [InlineData("adapt.access=stream", "needs 'adapt.access: feedback'")]
    [InlineData("feature.power.bands=[{ low: 60, high: 90 }]", "end below 80 Hz")]
    public void WhatIsMissing_IsNamedBeforeAnyWork(string setting, string message)
    {
        Assert.Matches(message, _sandbox.Refuse([.. OnOneSubject, "--set", setting]));
        Assert.False(Directory.Exists(_sandbox.Folder["workspace/artifacts"]));
    }

    [Fact]
    public void ARecordingWithoutRestTrials_IsRefused()
    {
        var text = File.ReadAllText(Repository.Shared("data/eegmmidb/S001/S001R04.edf"), Encoding.Latin1);
        Directory.CreateDirectory(_sandbox.Folder["data"]);
        File.WriteAllText(_sandbox.Folder["data/S001R04.edf"], text.Replace("\u0014T0\u0014", "\u0014T9\u0014"), Encoding.Latin1);
        Assert.Contains("rest has no trials", _sandbox.Refuse("run", Sandbox.Pipeline("coadaptive"), "--data", "data"));
    }

    [Fact]
    public void RejectionThatEmptiesAClass_IsWarnedOf() => Assert.Matches(
        "S001: .*the previous decoder was kept",
        _sandbox.Succeed([.. OnOneSubject, "--set", "adapt.coadaptive.outlier-limit=0.7"]).Error);

    public void Dispose() => _sandbox.Dispose();

    /// <summary>From the file to the probabilities of trial 20, by MNE, SciPy and scikit-learn alone.</summary>
    private static void AssertSecondDecoderAgreesWithPython(IEnumerable<Dictionary<string, string>> ticks)
    {
        var expected = Python.Evaluate<double[]>(
            """
            import mne, numpy as np
            from scipy import signal, special, stats
            from sklearn.covariance import ledoit_wolf
            raw = mne.io.read_raw_edf(data, verbose="error").rename_channels(lambda name: name.strip(".").upper())
            rings = {"C3": "FC3 C5 C1 CP3", "CZ": "FCZ C1 C2 CPZ", "C4": "FC4 C2 C6 CP4"}
            eeg = 1e6 * np.array([raw.get_data(centre)[0] - raw.get_data(ring.split()).mean(0) for centre, ring in rings.items()])
            eeg = np.pad(eeg, ((0, 0), (1280, 0)), "edge")
            filters = [signal.butter(5, band, "band", fs=160, output="sos") for band in ((10, 13), (16, 24), (24, 32))]
            def vectors(ends):
                pasts = np.array([eeg[:, end:end + 1280] for end in ends])
                return np.log(np.hstack([(signal.sosfiltfilt(sos, pasts)[..., -160:] ** 2).mean(2) for sos in filters]))
            def ticks(first, last):
                return [end for end in range(0, 20000, 20) if first <= end <= last]
            onsets = np.round(160 * raw.annotations.onset).astype(int)
            parts = [vectors(ticks(onset + 320, onset + 640)) for onset in onsets[:20]]
            x = np.vstack(parts)
            y = np.repeat(raw.annotations.description[:20] != "T0", [len(part) for part in parts]).astype(int)
            kept = (abs(stats.zscore(x, ddof=1)) <= 3).all(1)
            x, y = x[kept], y[kept]
            means = np.array([x[y == 0].mean(0), x[y == 1].mean(0)])
            w = np.linalg.solve(ledoit_wolf(x - means[y], assume_centered=True)[0], means[1] - means[0])
            result = special.expit((vectors(ticks(onsets[20] + 1, onsets[21])) - means.mean(0)) @ w)
            """,
            Repository.Shared("data/eegmmidb/S007/S007R04.edf"));
        var actual = ticks.Where(row => row["trial"] == "20").Select(row => double.Parse(row["probability"]));
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) < 1e-5);
    }

    /// <summary>The median over subjects and channels of the maps' mean from 16 to 24 Hz, after the onset of imagery.</summary>
    private double BetaChange(int[] channels) => Descriptive.Median(
    [
        .. from path in Directory.GetFiles(_sandbox.Folder["workspace"], "changes.npy", SearchOption.AllDirectories)
           let maps = NpyFile.Read<double>(path)
           from channel in channels
           select maps.Values.Chunk(maps.Shape[1]).Chunk(maps.Shape[0] / 64).ElementAt(channel)[24..]
               .Average(row => row[8..17].Average()),
    ]);

    private static double[] Values(List<Dictionary<string, string>> scores, string method, string metric, string block = "") =>
    [
        .. scores.Where(row => (row["method"], row["metric"], row["block"]) == (method, metric, block))
            .Select(row => double.Parse(row["value"])),
    ];
}

using BciPipeline.Formats.Npy;
using BciPipeline.Numerics.Statistics;

namespace BciPipeline.EndToEnd.Tests;

public sealed class CoadaptiveTests : IDisposable
{
    // C3 and C4, and T7 and T8, in the order of eegmmidb.
    private static readonly int[] MotorChannels = [8, 12], TemporalChannels = [40, 41];

    private readonly Sandbox _sandbox = new();

    [Fact]
    public void RealRecordings_AreReplayed_AndShowDesynchronisationOverTheMotorCortex()
    {
        // The answers about control are those of table 2 of Cunha et al. (2021), as a German spreadsheet would save them.
        int[] adaptive = [10, 8, 6, 8, 8, 7, 7, 7, 8, 7, 7, 4, 4, 8, 3, 3, 6, 4, 3, 5];
        int[] frozen = [10, 9, 8, 6, 7, 6, 9, 8, 9, 6, 7, 7, 5, 8, 6, 6, 7, 1, 3, 8];
        var answers = adaptive.Select((answer, i) => $"S{i};Adaptive;{answer},0\r\nS{i};Fixed;{frozen[i]},0\r\n");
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

        var report = File.ReadAllText(_sandbox.Folder["out/report.html"]);
        Assert.Matches(@"&lt;control&gt;.*6\.2 ± 2\.1.*6\.8 ± 2\.1.*0\.108.*0\.108", report);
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

    public void Dispose() => _sandbox.Dispose();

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

using BciPipeline.Numerics.Statistics;

namespace BciPipeline.EndToEnd.Tests;

public sealed class TrajectoryTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    [Fact]
    public void TheStudy_RunsOnAnAnatomicalHead_AndItsScoresFollowFromItsTrajectories()
    {
        var result = _sandbox.Run(
            Sandbox.Pipeline("trajectory"), "--methods", "Sensor-Gen,Source-Ind", "--predictions",
            "--set", "ingest.simulate={ subjects: 2, sessions: 1, runs: 2, trials: 6, effect: 1 }",
            "--set", $"feature.head={Repository.Shared("data/headmodel")}", "--set", "train.pls.components=20");

        Assert.Contains("Simulated data", result.Output);
        Assert.DoesNotContain("sphere", result.Error);
        Assert.Contains("a three-layer boundary-element model", File.ReadAllText(_sandbox.Folder["out/report.html"]));
        Assert.NotEmpty(Directory.GetFiles(_sandbox.Folder["workspace/mlruns"], "r.velocity_x", SearchOption.AllDirectories));

        var (scores, samples) = (Own("out/scores.csv"), Own("out/trajectories.csv"));
        double Score(string metric) => double.Parse(scores.Single(row => row["metric"] == metric)["value"]);
        double[] Column(string name) => [.. samples.Select(row => double.Parse(row[name]))];
        Assert.Equal(4 * 23 * 20, samples.Count);
        Assert.All(["position_x", "velocity_y", "speed"], name =>
            Assert.Equal(Correlation.Pearson(Column(name), Column($"decoded_{name}")), Score($"r/{name}"), 1e-5));
        Assert.InRange(Score("chance/position_x"), 0.05, 0.6);

        List<Dictionary<string, string>> Own(string file) =>
            _sandbox.Table(file).FindAll(row => (row["method"], row["subject"], row["block"]) == ("Source-Ind", "sub-02", "2"));
    }

    [Fact]
    public void Cleaning_IsRefused_WhereThereIsNoSessionToFitItTo()
    {
        string[] hear = ["--set", "preprocess.clean.pops=HEAR"];

        Assert.Contains("no recordings to clean", _sandbox.Refuse(["run", Sandbox.Pipeline("coadaptive-simulated"), .. hear]));
        Assert.Contains("a model cannot carry it", _sandbox.Refuse(
            ["export", Sandbox.Pipeline("demo"), "--method", "EA-CCSP-CLDA", .. hear]));
    }

    public void Dispose() => _sandbox.Dispose();
}

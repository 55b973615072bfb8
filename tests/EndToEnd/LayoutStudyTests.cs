using BciPipeline.Datasets.Simulation;

namespace BciPipeline.EndToEnd.Tests;

/// <summary>The offline study, as shipped, on simulated cohorts.</summary>
public sealed class LayoutStudyTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void OneCohort_ScoresAlike_AsEdfGdfAndMat()
    {
        var scores = Enum.GetValues<SimulatedFormat>().Select(format => Accuracies(
            new() { Format = format, Subjects = 2, Sessions = 1, Runs = 1, Trials = 30, Rate = 80 })).ToList();

        // Quantisation may turn a trial that lies on the boundary.
        Assert.All(scores.Skip(1), other => Assert.InRange(scores[0].Zip(other, (x, y) => Math.Abs(x - y)).Average(), 0, 0.001));
        Assert.True(scores[0].Average() > 0.6, $"{scores[0].Average()}");
    }

    /// <summary>Three channels, five sessions, gaps and labels in other files: the layout least like the usual one.</summary>
    [Fact]
    public void ACompetitionLayout_NeedsNoChangeToTheManifest() =>
        Assert.InRange(Accuracies(new() { Layout = "bci-iv-2b", Subjects = 2, Runs = 1, Trials = 6, Effect = 0.8, Rate = 80 }).Average(), 0.7, 1);

    private List<double> Accuracies(SimulationSettings cohort)
    {
        var folder = _sandbox.Folder[$"{cohort.Format}"];
        Simulator.Write(folder, cohort);
        _sandbox.Run(Sandbox.Pipeline("offline-transfer"), "--data", folder, "--methods", "CSP-LDA,EA-RCSP-wAR");
        return [.. _sandbox.Table().Where(row => row["metric"] == "accuracy").Select(row => double.Parse(row["value"]))];
    }
}

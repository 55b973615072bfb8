namespace BciPipeline.EndToEnd.Tests;

public sealed class DemoTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void TheDemo_NeedsNothing_SaysThatItIsSimulated_AndShowsAlignmentHelping()
    {
        var result = _sandbox.Run("demo");

        Assert.Contains("simulated", result.Output, StringComparison.OrdinalIgnoreCase);
        Assert.Contains("simulated", File.ReadAllText(_sandbox.Folder["out/report.html"]), StringComparison.OrdinalIgnoreCase);
        Assert.Contains("mlflow ui", result.Output + result.Error);
        var accuracy = MeanAccuracies();
        Assert.True(accuracy["EA-CCSP-CLDA"] > accuracy["CCSP-CLDA"] + 0.05);
    }

    [Fact]
    public void WithNoEffect_EveryMethodIsAtChance()
    {
        _sandbox.Run("demo", "--set", "ingest.simulate={ effect: 0, subjects: 16 }", "--set", "adapt.repeats=5");

        // 16 subjects of 80 trials: one standard error is at most 1.4 points.
        var accuracy = MeanAccuracies();
        Assert.Equal(27, accuracy.Count);
        Assert.All(accuracy, method => Assert.InRange(method.Value, 0.455, 0.545));
    }

    private Dictionary<string, double> MeanAccuracies() => _sandbox.Table()
        .Where(row => row["metric"] == "accuracy")
        .GroupBy(row => row["method"])
        .ToDictionary(rows => rows.Key, rows => rows.Average(row => double.Parse(row["value"])));
}

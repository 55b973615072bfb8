using System.Text.Json.Nodes;

namespace BciPipeline.EndToEnd.Tests;

/// <summary>However a study is run, its scores are the same bytes; and only what changed runs again.</summary>
public sealed class ReuseTests : IDisposable
{
    private readonly Sandbox _sandbox = SmallStudy.Create();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void Scores_AreTheSame_OnAnyNumberOfCores_InAnyLocale_AndWhenReused()
    {
        var first = _sandbox.Scores("one", "--jobs", "1");
        (_sandbox.Environment["LC_ALL"], _sandbox.Environment["TZ"]) = ("tr_TR.UTF-8", "Asia/Kathmandu");

        Assert.Equal(first, _sandbox.Scores("two", "--jobs", "2"));
        Assert.Empty(WouldRun("two"));
        Assert.Equal(first, _sandbox.Scores("two"));
    }

    [Fact]
    public void Scores_AreTheSame_StageByStage()
    {
        string[] options = [SmallStudy.Manifest, "--workspace", "staged", "--out", "staged-out"];
        Assert.Contains("Run 'bci-pipeline ingest' first, then preprocess", _sandbox.Refuse(["align", .. options]));

        foreach (var stage in new[] { "ingest", "preprocess", "align", "feature", "train", "adapt", "evaluate" })
        {
            var ids = _sandbox.Succeed([stage, .. options]).Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
            Assert.Equal(Directory.GetDirectories(_sandbox.Folder[$"staged/artifacts/{stage}"]).Select(Path.GetFileName).Order(), ids.Order());
        }

        Assert.Equal(_sandbox.Scores(), File.ReadAllBytes(_sandbox.Folder["staged-out/scores.csv"]));
    }

    [Fact]
    public void AMethodsRows_DoNotDependOnTheOtherMethods()
    {
        _sandbox.Scores();
        var all = File.ReadAllLines(_sandbox.Folder["out/scores.csv"]);

        _sandbox.Scores("alone", "--methods", "PS-RCSP-wAR");

        Assert.Equal(
            all.Where(line => line.StartsWith("PS-RCSP-wAR,", StringComparison.Ordinal)),
            File.ReadAllLines(_sandbox.Folder["out/scores.csv"]).Skip(1));
    }

    [Fact]
    public void AChange_RunsOnlyWhatDependsOnIt()
    {
        _sandbox.Scores();
        Assert.Equal(["adapt", "evaluate"], WouldRun("workspace", "--set", "adapt.repeats=4").Select(unit => unit.Stage).Distinct());

        Directory.Move(_sandbox.Folder["data"], _sandbox.Folder["moved"]);
        Assert.Empty(WouldRun("workspace", "--data", "moved"));

        Directory.Move(_sandbox.Folder["moved"], _sandbox.Folder["data"]);
        var path = _sandbox.Recordings()[1];
        var (bytes, written) = (File.ReadAllBytes(path), File.GetLastWriteTimeUtc(path));
        bytes[int.Parse(bytes.AsSpan(184, 8))] ^= 1;
        File.WriteAllBytes(path, bytes);
        File.SetLastWriteTimeUtc(path, written);
        Assert.Equal(
            [("ingest", "sub-02"), ("preprocess", "sub-02"), ("align", "sub-02"), ("feature", "sub-02")],
            WouldRun("workspace").Where(unit => unit.Stage is not ("train" or "adapt" or "evaluate")).Distinct());
    }

    [Fact]
    public void AGridOverAnySetting_NamesItsMethodsApart()
    {
        _sandbox.Scores("workspace", "--methods", "EA-CCSP-CLDA", "--set", "preprocess.band.low=[4, 8]");

        Assert.Equal(["EA-CCSP-CLDA[band.low=4]", "EA-CCSP-CLDA[band.low=8]"], _sandbox.Table().Select(row => row["method"]).Distinct());
    }

    private List<(string Stage, string Name)> WouldRun(string workspace, params string[] options)
    {
        var plan = _sandbox.Succeed(["run", SmallStudy.Manifest, "--workspace", workspace, "--dry-run", "--json", .. options]).Output;
        return [.. JsonNode.Parse(plan)!.AsArray().Where(unit => !(bool)unit!["reused"]!).Select(unit => ($"{unit!["stage"]}", $"{unit["name"]}"))];
    }
}

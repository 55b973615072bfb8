using System.Text.Json.Nodes;

namespace BciPipeline.EndToEnd.Tests;

/// <summary>Shards and the <c>artifacts</c> commands.</summary>
public sealed class WorkspaceTests : IDisposable
{
    private readonly Sandbox _sandbox = SmallStudy.Create(subjects: 3);

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void MergedShards_LeaveOnlyTheSummaryToRun_AndGiveTheSameBytesAndOneTrackedStudy()
    {
        string[] shards = ["1", "2", "3", "4"];
        foreach (var shard in shards)
        {
            var output = _sandbox.Succeed("run", SmallStudy.Manifest, "--shard", $"{shard}/4", "--workspace", shard).Output;
            Assert.Contains("artifacts merge", Assert.Single(output.TrimEnd().Split('\n')));
        }

        Assert.Equal(["sub-02"], List("2", "--stage", "adapt").Select(artifact => $"{artifact!["name"]}").Distinct());
        _sandbox.Succeed(["artifacts", "merge", .. shards, "--workspace", "merged"]);
        _sandbox.Succeed("artifacts", "gc", "--workspace", "merged");

        var plan = JsonNode.Parse(_sandbox.Succeed("run", SmallStudy.Manifest, "--workspace", "merged", "--dry-run", "--json").Output)!;
        Assert.Equal(["evaluate"], plan.AsArray().Where(unit => !(bool)unit!["reused"]!).Select(unit => $"{unit!["stage"]}").Distinct());
        Assert.Equal(_sandbox.Scores(), _sandbox.Scores("merged"));
        Assert.All(shards, shard => Assert.False(Directory.Exists(_sandbox.Folder[$"{shard}/mlruns"])));
        Assert.Equal(27, Directory.GetFiles(_sandbox.Folder["merged/mlruns"], "mlflow.parentRunId", SearchOption.AllDirectories).Length);
    }

    [Fact]
    public void ACleanUp_FreesWhatNoStudyUses_AndNothingElse()
    {
        _sandbox.Scores();
        var before = List("workspace").Count;
        var manifest = _sandbox.Folder[SmallStudy.Manifest];
        File.WriteAllText(manifest, File.ReadAllText(manifest).Replace("repeats: 3", "repeats: 2"));
        _sandbox.Scores();
        _sandbox.Succeed("artifacts", "gc", "--workspace", "workspace", "--dry-run");
        Assert.True(List("workspace").Count > before);

        _sandbox.Succeed("artifacts", "gc", "--workspace", "workspace");

        Assert.Equal(before, List("workspace").Count);
        Assert.Contains("Nothing to run", _sandbox.Succeed("run", SmallStudy.Manifest, "--workspace", "workspace", "--dry-run").Output);
        _sandbox.Succeed("artifacts", "gc", "--workspace", "workspace", "--forget", "small");
        Assert.Empty(List("workspace"));
    }

    [Fact]
    public void APredictionsLineage_ReachesEverySubjectsRecordings_ButNotItsOwnLabels()
    {
        _sandbox.Scores("workspace", "--methods", "EA-CCSP-CLDA", "--set", "adapt.labelled=[0]");
        var id = $"{List("workspace", "--stage", "adapt").Single(artifact => $"{artifact!["name"]}" == "sub-01")!["id"]}";

        var lineage = JsonNode.Parse(_sandbox.Succeed("artifacts", "show", id[..8], "--workspace", "workspace", "--json").Output)!["lineage"]!;

        Assert.Equal(["sub-01", "sub-02", "sub-03"], Names("recordings"));
        Assert.Equal(["sub-02", "sub-03"], Names("labels"));

        IEnumerable<string> Names(string kind) => lineage.AsArray().Where(each => $"{each!["kind"]}" == kind).Select(each => $"{each!["name"]}");
    }

    [Fact]
    public void AFolderThatIsNoWorkspace_IsRefused() =>
        Assert.Contains("data is not a workspace", _sandbox.Refuse("artifacts", "gc", "--workspace", "data"));

    private JsonArray List(string workspace, params string[] options) =>
        JsonNode.Parse(_sandbox.Succeed(["artifacts", "list", "--workspace", workspace, "--json", .. options]).Output)!.AsArray();
}

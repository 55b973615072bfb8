using System.Formats.Tar;
using System.IO.Compression;
using System.Text.Json.Nodes;
using BciPipeline.Support.Mlflow;

namespace BciPipeline.EndToEnd.Tests.Project;

/// <summary>What each release stored, from simulated recordings, opens whole in this one. <c>make fixture</c> writes it.</summary>
public sealed class ReleasedFormatTests : IDisposable
{
    private static readonly string Archives = Repository.File("tests/EndToEnd/Project/released");
    private static readonly string[] Studies = ["transfer", "stream"];

    private readonly Sandbox _sandbox = new();

    public static TheoryData<string> Releases => [.. Directory.GetFiles(Archives, "*.tar.gz").Select(path => Path.GetFileName(path))];

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [MemberData(nameof(Releases))]
    public void ItsWorkspaceAndDataPointer_AreWhole_AndItsManifestsRun(string release)
    {
        Unpack(release);
        _sandbox.Succeed("data", "status");
        _sandbox.Succeed("artifacts", "verify");
        _sandbox.Succeed("artifacts", "gc");
        Assert.Equal(Ids(File.ReadAllText(_sandbox.Folder["artifacts.json"])), Ids(_sandbox.Succeed("artifacts", "list", "--json").Output));

        foreach (var study in Studies)
        {
            _sandbox.Succeed("run", $"{study}.yaml", "--out", "again");

            // A later release may correct a value or add a metric, but no row may go.
            Assert.Subset(Rows("again/scores.csv"), Rows($"results/{study}/scores.csv"));
            _sandbox.Succeed("compare", $"results/{study}", "again");
        }

        static IEnumerable<string> Ids(string json) => JsonNode.Parse(json)!.AsArray().Select(artifact => $"{artifact!["id"]}").Order();

        HashSet<string> Rows(string path) => [.. File.ReadLines(_sandbox.Folder[path]).Select(line => line[..line.LastIndexOf(',')])];
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void ItsModels_PredictAsTheyDid(string release)
    {
        Unpack(release);
        var models = Directory.GetFiles(_sandbox.Folder["models"], "*.json");

        Assert.NotEmpty(models);
        Assert.All(models, model =>
        {
            _sandbox.Succeed("predict", model, _sandbox.Recordings()[0], "--out", "now.csv");
            Assert.Equal(Probabilities(Path.ChangeExtension(model, ".csv")), Probabilities("now.csv"), (then, now) => Math.Abs(then - now) < 1e-3);
        });

        IEnumerable<double> Probabilities(string path) => _sandbox.Table(path).Select(row => double.Parse(row["probability"]));
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void ItsTrackedRuns_ReachAServer_WithTheirFiles(string release)
    {
        Unpack(release);
        using var server = new MlflowStandIn();
        using var api = new MlflowReader(server.Address);

        _sandbox.Succeed("tracking", "sync", "--tracking-uri", server.Address);

        Assert.All(Studies, study => Assert.Equal(3, api.Runs(study).Count(
            run => (string?)run["info"]!["status"] == "FINISHED" && api.Files(run).ContainsKey("report.html"))));
    }

    private void Unpack(string release)
    {
        using var archive = new GZipStream(File.OpenRead(Path.Combine(Archives, release)), CompressionMode.Decompress);
        TarFile.ExtractToDirectory(archive, _sandbox.Folder.Path, overwriteFiles: false);
    }
}

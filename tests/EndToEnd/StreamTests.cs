using System.Text.Json.Nodes;
using BciPipeline.Formats;
using BciPipeline.Formats.Edf;
using BciPipeline.Numerics;
using BciPipeline.Stages.Models;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Support.Mlflow;

namespace BciPipeline.EndToEnd.Tests;

public sealed class StreamTests(StreamStudy study) : IClassFixture<StreamStudy>
{
    private const string NewUser = "sub-03";

    private Sandbox Sandbox => study.Sandbox;

    private string Calibration => Sandbox.Recordings()[^2];

    private string Stream => Sandbox.Recordings()[^1];

    [Theory]
    [InlineData("RiemannMDM+PAR", "labelled")]
    [InlineData("BaseNet+RA+AdaBN", "unlabelled")]
    [InlineData("BaseNet+RA+AdaBN", "stream")]
    public void AnExportedModel_DecodesANewUser_AsTheStudyDid(string method, string access)
    {
        var model = Export(method, access);
        if (method.StartsWith("BaseNet", StringComparison.Ordinal))
        {
            // An export starts from other random weights than a fold does.
            var weights = ExportedModel.Load(model).Weights;
            weights["networks"] = new JsonArray(Convert.ToBase64String(File.ReadAllBytes(FoldsNetwork())));
            (ExportedModel.Load(model) with { Weights = weights }).Save(model);
        }

        string[] calibration = access == "stream" ? [] : ["--calibration", Calibration];
        var windows = Lines([model, Stream, "--mode", "trials", "--chunk", "37", .. calibration]);

        var expected = Sandbox.Table("out/predictions.csv")
            .FindAll(row => (row["method"], row["access"], row["subject"]) == (method, access, NewUser));
        Assert.Equal(12 * 12, expected.Count);
        Assert.Equal(
            expected.Select(row => (int.Parse(row["trial"]) - 12, int.Parse(row["window"]), row["predicted"])),
            windows.Select(line => ((int)line["trial"]!, (int)line["window"]!, (string)line["predicted"]!)));
        Assert.Equal(
            expected.Select(row => double.Parse(row["probability"])), windows.Select(Right), (a, b) => Math.Abs(a - b) < 2e-6);
    }

    [Fact]
    public void FineTuning_LearnsTheCalibration_AndATrialGetsTheMeanOfItsWindows()
    {
        var model = Export("BaseNet+EA", "labelled", "--set", "adapt.epochs=60", "--set", "adapt.learning-rate=0.01");
        Assert.Contains("with --calibration", Sandbox.Refuse("predict", model, Stream, "--stream"));

        string[] arguments = [model, Calibration, "--calibration", Calibration];
        Sandbox.Succeed(["predict", .. arguments, "--out", "trials.csv"]);
        var trials = Sandbox.Table("trials.csv");
        Assert.All(trials, trial => Assert.Equal(trial["event"], trial["predicted"]));
        Assert.Equal(
            Lines([.. arguments, "--mode", "trials"]).GroupBy(line => (int)line["trial"]!).Select(own => own.Average(Right)),
            trials.Select(trial => double.Parse(trial["probability"])),
            (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void AFileWithoutEvents_IsDecodedThroughout_AndADeadChannelIsFlagged()
    {
        var model = Export("RiemannMDM+GR", "stream");
        var channels = ExportedModel.Load(model).Settings.Get(PreprocessSettings.Channels);
        var random = new RandomStream(0, "noise");
        float[][] signal =
            [.. channels.Select(_ => Enumerable.Range(0, 2000).Select(_ => (float)random.NextNormal() * 9).ToArray())];
        signal[2].AsSpan(800..980).Clear();
        using (var file = File.Create(Sandbox.Folder["uncued.edf"]))
        {
            EdfWriter.Write(file, new Signals(channels, Rate: 200, signal, Events: []));
        }

        var windows = Lines([model, "uncued.edf"]);

        Assert.Equal(Enumerable.Range(4, 37).Select(quarter => quarter / 4.0), windows.Select(line => (double)line["time"]!));
        Assert.All(windows, line => Assert.True(line["trial"] is null && Right(line) is >= 0 and <= 1));
        Assert.Equal(
            [4.25, 4.5, 4.75, 5, 5.25, 5.5, 5.75],
            windows.Where(line => $"{line["faults"]}".Contains("dead_channel")).Select(line => (double)line["time"]!));
        Assert.Empty(windows[^1]["faults"]!.AsArray());
        Assert.Contains("has no events", Sandbox.Refuse("predict", model, "uncued.edf", "--stream", "--mode", "trials"));
    }

    [Fact]
    public void Export_AsksForTheAccess_WhereANameHasSeveral() => Assert.Contains(
        "BaseNet with the access none or labelled. Choose one with --access",
        Sandbox.Refuse("export", StreamStudy.Manifest, "--method", "BaseNet"));

    [Fact]
    public void Tracking_GetsTheLossOfEachEpoch_AndEachFoldsNetworkWithASignature()
    {
        using var server = new MlflowReader(study.Server.Address);
        var run = server.Runs("streams").First(run => $"{run["info"]!["run_name"]}".Contains("BaseNet"));
        var losses = server.History(run, "train_loss").ConvertAll(point => (double)point["value"]!);
        Assert.Equal(StreamStudy.Epochs, losses.Count);
        Assert.True(losses[^1] < losses[0]);

        var query = new JsonObject { ["experiment_ids"] = new JsonArray(server.ExperimentId("streams")) };
        var models = MlflowReader.List(server.Post("logged-models/search", query)["models"])
            .FindAll(model => $"{model["info"]!["source_run_id"]}" == $"{run["info"]!["run_id"]}");
        Assert.Equal(["fold-sub-01", "fold-sub-02", "fold-sub-03"], models.Select(model => $"{model["info"]!["name"]}").Order());
        Assert.Matches(@"(?s)onnx.*signal.*-1, ?13, ?64.*probabilities.*-1, ?2", server.Files(models[0])["MLmodel"]);
    }

    [Fact]
    public void Latencies_AreTimings_AndShardsMergeToTheSameScores()
    {
        string[] options = [StreamStudy.Manifest, "--methods", StreamStudy.Methods, "--out", "sharded"];
        Sandbox.Succeed(["run", .. options, "--workspace", "one", "--shard", "1/2", "--jobs", "1"]);
        Sandbox.Succeed("artifacts", "merge", "one", "workspace", "--workspace", "merged");
        var result = Sandbox.Succeed(["run", .. options, "--workspace", "merged"]);

        Assert.Contains("0 units run", result.Error);
        Assert.Equal(
            File.ReadAllBytes(Sandbox.Folder["out/scores.csv"]), File.ReadAllBytes(Sandbox.Folder["sharded/scores.csv"]));
        Assert.Equal(ReplayFiles("workspace", "window-log-odds.npy"), ReplayFiles("merged", "window-log-odds.npy"));
        Assert.NotEqual(ReplayFiles("workspace", "latencies.npy"), ReplayFiles("merged", "latencies.npy"));
        Assert.Equal(6 * 3, Sandbox.Table("sharded/timings.csv").Count(row => row["metric"] == "latency_p99_ms"));
    }

    private static double Right(JsonNode line) => (double)line["probabilities"]!["right_hand"]!;

    private List<byte[]> ReplayFiles(string workspace, string name) =>
    [
        .. Directory.GetFiles(Sandbox.Folder[$"{workspace}/artifacts/replay"], name, SearchOption.AllDirectories)
            .Order(StringComparer.Ordinal).Select(File.ReadAllBytes),
    ];

    private string FoldsNetwork() =>
        Directory.GetFiles(Sandbox.Folder["workspace/artifacts/train"], "network.bin", SearchOption.AllDirectories).Single(path =>
            $"{JsonNode.Parse(File.ReadAllText(Path.GetFullPath("../artifact.json", path)))!["name"]}" == NewUser);

    private string Export(string method, string access, params string[] options)
    {
        var path = Sandbox.Folder[$"{method}-{access}.json"];
        Sandbox.Succeed(
        [
            "export", StreamStudy.Manifest, "--method", method, "--access", access, "--set", $"ingest.exclude=[{NewUser}]",
            "--workspace", "exports", "--out", path, .. options,
        ]);
        return path;
    }

    private List<JsonNode> Lines(string[] arguments) =>
    [
        .. Sandbox.Succeed(["predict", .. arguments, "--stream"]).Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonNode.Parse(line)!),
    ];
}

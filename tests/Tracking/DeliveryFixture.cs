using System.Text.Json.Nodes;
using BciPipeline.Support.Mlflow;
using BciPipeline.Tracking.Local;
using BciPipeline.Tracking.Runs;
using BciPipeline.Tracking.Server;

namespace BciPipeline.Tracking.Tests;

/// <summary>A stored study, and the means to deliver it and to check that it arrived.</summary>
internal sealed class DeliveryFixture : IDisposable
{
    public DeliveryFixture(int methods = 2, int steps = 3)
    {
        Study = Studies.Finished(Folder, methods: methods, steps: steps);
        Stored = new LocalStore(Folder["mlruns"]).Save(Study);
    }

    public TemporaryFolder Folder { get; } = new();

    public TrackedStudy Study { get; }

    public StoredStudy Stored { get; }

    public Dictionary<string, string> Variables { get; } = new() { ["MLFLOW_HTTP_REQUEST_BACKOFF_FACTOR"] = "0" };

    public Delivery Connect(string address, double patience = 60, CancellationToken cancellation = default) =>
        new(
            new(TrackingTarget.Parse(address, "the test"), Variables.GetValueOrDefault),
            TimeSpan.FromSeconds(patience),
            cancellation);

    public async Task<Receipt> Deliver(string address, double patience = 60, CancellationToken cancellation = default)
    {
        using var delivery = Connect(address, patience, cancellation);
        return await delivery.Deliver(Stored, Stored.Load()!);
    }

    /// <summary>The message of a delivery that must fail and leave the study owed.</summary>
    public async Task<string> Failure(string address, double patience = 60)
    {
        var error = await Assert.ThrowsAsync<TrackingException>(() => Deliver(address, patience));
        Assert.Empty(Stored.DeliveredTo);
        return error.Message;
    }

    /// <summary>The server has every run, value, file and model, each exactly once.</summary>
    public void AssertArrived(string address)
    {
        using var server = new MlflowReader(address);
        var runs = server.Runs(Study.Experiment).OrderBy(run => (string)run["info"]!["run_name"]!, StringComparer.Ordinal)
            .ToList();
        Assert.Equal(
            Study.Children.Prepend(Study.Parent).Select(Studies.Content), runs.Select(run => Studies.Content(Read(server, run))));
        Assert.All(runs[1..], child => Assert.Equal(
            (string)runs[0]["info"]!["run_id"]!, MlflowReader.Map(child, "tags")["mlflow.parentRunId"]));

        var id = (string)runs[1]["info"]!["run_id"]!;
        var version = Assert.Single(
            MlflowReader.List(server.Get($"model-versions/search?filter=run_id = '{id}'")["model_versions"]));
        Assert.Equal(Study.Children[0].Models[0].RegisterAs, (string?)version["name"]);
        var (files, folder) = (server.Files(runs[1]), "models/decoder/");
        if (MlflowReader.Map(runs[1], "tags").TryGetValue("mlflow.log-model.history", out var history))
        {
            Assert.Single(JsonNode.Parse(history)!.AsArray());
        }
        else
        {
            JsonObject query = new() { ["experiment_ids"] = new JsonArray(server.ExperimentId(Study.Experiment)) };
            var model = Assert.Single(MlflowReader.List(server.Post("logged-models/search", query)["models"]));
            Assert.Equal("LOGGED_MODEL_READY", (string?)model["info"]!["status"]);
            Assert.Single(MlflowReader.List(server.Get($"runs/get?run_id={id}")["run"]!["outputs"]!["model_outputs"]));
            (files, folder) = (server.Files(model), "");
        }

        Assert.Equal("weights", files[folder + "model.onnx"]);
        Assert.Contains($"run_id: \"{id}\"", files[folder + "MLmodel"]);
    }

    public void Dispose() => Folder.Dispose();

    private static TrackedRun Read(MlflowReader server, JsonNode remote)
    {
        var info = remote["info"]!;
        var run = new TrackedRun((string)info["run_name"]!, (long)info["start_time"]!)
        {
            Status = Enum.Parse<RunStatus>((string)info["status"]!, ignoreCase: true),
            EndTime = (long?)info["end_time"],
        };
        foreach (var (key, value) in MlflowReader.Map(remote, "params"))
        {
            run.Parameters[key] = value;
        }

        run.Tags[MlflowTags.User] = MlflowReader.Map(remote, "tags")[MlflowTags.User];
        run.Metrics.AddRange(
            from key in MlflowReader.Map(remote, "metrics").Keys
            from point in server.History(remote, key)
            select new Metric(key, (double)point["value"]!, (long?)point["step"] ?? 0));
        run.Datasets.AddRange(MlflowReader.List(remote["inputs"]?["dataset_inputs"]).Select(input => input["dataset"]!).Select(
            data => new TrackedDataset(
                (string)data["name"]!, (string)data["digest"]!, (string)data["source"]!, (string)data["profile"]!)));
        run.Files.AddRange(server.Files(remote).Where(file => !file.Key.StartsWith("models/", StringComparison.Ordinal))
            .Select(file => new TrackedFile(file.Key) { Text = file.Value }));
        return run;
    }
}

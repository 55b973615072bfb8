using System.Text.Json.Nodes;

namespace BciPipeline.Support.Mlflow;

/// <summary>The stand-in's experiments and runs.</summary>
internal sealed class StandInRuns
{
    private readonly List<JsonObject> _experiments = [];
    private readonly List<StandInRun> _runs = [];
    private readonly MlflowDialect _dialect;

    public StandInRuns(MlflowDialect dialect)
    {
        _dialect = dialect;
        CreateExperiment(new(new() { ["name"] = "Default" }));
    }

    public Predicate<string> IsModel { get; set; } = _ => false;

    public IEnumerable<StandInRun> All => _runs;

    public Dictionary<string, Func<Call, JsonObject>> Routes => new()
    {
        ["POST experiments/create"] = CreateExperiment,
        ["GET experiments/get"] = call => new() { ["experiment"] = Experiment(call).DeepClone() },
        ["GET experiments/get-by-name"] = call =>
            new() { ["experiment"] = (Named(call["experiment_name"]) ?? throw Refusal.Missing).DeepClone() },
        ["POST experiments/search"] = call => call.Number("max_results") is null
            ? throw Refusal.Invalid
            : call.Page("experiments", _experiments.Where(IsActive).Reverse()),
        ["POST experiments/set-experiment-tag"] = Doing(
            call => Experiment(call)["tags"]!.AsArray().Add(
                (JsonNode)new JsonObject { ["key"] = call["key"], ["value"] = call["value"] })),
        ["POST experiments/delete"] = Doing(call => Experiment(call)["lifecycle_stage"] = "deleted"),
        ["POST experiments/restore"] = Doing(call => Experiment(call)["lifecycle_stage"] = "active"),
        ["POST runs/create"] = CreateRun,
        ["GET runs/get"] = call => new() { ["run"] = Run(call).ToJson() },
        ["POST runs/update"] = Update,
        ["POST runs/delete"] = Doing(call => Run(call).Info["lifecycle_stage"] = "deleted"),
        ["POST runs/search"] = Search,
        ["POST runs/log-batch"] = Doing(call => LogBatch(BatchReader.Read(call))),
        ["POST runs/log-metric"] = Doing(call => Run(call).Log([], [call], [], IsModel)),
        ["POST runs/log-parameter"] = Doing(call => Run(call).Log([call], [], [], IsModel)),
        ["POST runs/set-tag"] = Doing(call => Run(call).Log([], [], [call], IsModel)),
        ["POST runs/log-inputs"] = Doing(call => Run(call).LogInputs(call)),
        ["GET metrics/get-history"] = call => call.Page(
            "metrics",
            Run(call).Points.Where(point => point.Key == call["metric_key"]).Select(point => point.ToJson()),
            byDefault: 25_000),
    };

    public static Func<Call, JsonObject> Doing(Action<Call> action) => call =>
    {
        action(call);
        return [];
    };

    public StandInRun Run(Call call) =>
        call["run_id"] is var id && _runs.Find(run => run.Id == id) is { } found ? found : throw Refusal.Missing;

    public JsonObject Experiment(Call call) =>
        call["experiment_id"] is var id && _experiments.Find(each => (string)each["experiment_id"]! == id) is { } found
            ? found
            : throw Refusal.Missing;

    private static bool IsActive(JsonObject experiment) => (string)experiment["lifecycle_stage"]! == "active";

    private JsonObject? Named(string name) => _experiments.Find(experiment => (string)experiment["name"]! == name);

    private JsonObject CreateExperiment(Call call)
    {
        Refusal.Require(call["name"].Length <= 500);
        var id = Named(call["name"]) is null ? $"{_experiments.Count}" : throw Refusal.Exists;
        _experiments.Add(new()
        {
            ["experiment_id"] = id,
            ["name"] = call["name"],
            ["artifact_location"] = _dialect.ServesArtifacts ? $"mlflow-artifacts:/{id}" : $"/srv/mlruns/{id}",
            ["lifecycle_stage"] = "active",
            ["tags"] = Call.Pairs(call.Map("tags")),
            ["workspace"] = "default",
        });
        return new() { ["experiment_id"] = id };
    }

    private JsonObject CreateRun(Call call)
    {
        var (experiment, id, name) = (Experiment(call), $"{Guid.NewGuid():N}", call.Optional("run_name") ?? "invented");
        Refusal.Require(IsActive(experiment) && call.Map("tags").GetValueOrDefault("mlflow.runName", name) == name);
        var info = new JsonObject
        {
            ["run_id"] = id,
            ["run_uuid"] = id,
            ["experiment_id"] = call["experiment_id"],
            ["run_name"] = name,
            ["user_id"] = call.Optional("user_id") ?? "",
            ["status"] = "RUNNING",
            ["start_time"] = call.Number("start_time") ?? 0,
            ["artifact_uri"] = $"{experiment["artifact_location"]}/{id}/artifacts",
            ["lifecycle_stage"] = "active",
        };
        var run = new StandInRun(info, _dialect);
        run.Log([], [], [.. call.Each("tags")], IsModel);
        run.Tags["mlflow.runName"] = name;
        _runs.Add(run);
        return new() { ["run"] = run.ToJson(withOutputs: false) };
    }

    private void LogBatch(Call call) =>
        Run(call).Log([.. call.Each("params")], [.. call.Each("metrics")], [.. call.Each("tags")], IsModel);

    private JsonObject Update(Call call)
    {
        var run = Run(call);
        Refusal.Require(run.IsActive);
        if (call.Optional("status") is "RUNNING" or "FINISHED" or "FAILED" or "KILLED")
        {
            run.Info["status"] = call["status"];
        }

        run.Info["end_time"] = call.Number("end_time") ?? (long?)run.Info["end_time"];
        run.Info["run_name"] = run.Tags["mlflow.runName"] = call.Optional("run_name") ?? run.Tags["mlflow.runName"];
        return new() { ["run_info"] = run.Info.DeepClone() };
    }

    private JsonObject Search(Call call)
    {
        var experiments = call.Body["experiment_ids"]?.AsArray().Select(id => (string?)id).ToList() ?? [];
        var metric = ((string?)call.Body["order_by"]?[0])?.Split('.', ' ') is ["metrics", var key, "DESC"] ? key : null;
        var runs = _runs.FindAll(StandInRun.Filter(call.Optional("filter") ?? ""))
            .Where(run => run.IsActive && experiments.Contains((string?)run.Info["experiment_id"]))
            .OrderByDescending(run => run.Latest.FirstOrDefault(point => point.Key == metric)?.Value)
            .ThenByDescending(run => (long)run.Info["start_time"]!);
        return call.Page("runs", runs.Select(run => run.ToJson()), _dialect.PageSize);
    }
}

using System.Text.Json.Nodes;

namespace BciPipeline.Support.Mlflow;

/// <summary>The stand-in's logged models and its registry.</summary>
internal sealed class StandInModels(StandInRuns runs, MlflowDialect dialect)
{
    private static readonly string[] MetricLinks = ["dataset_name", "dataset_digest", "model_id"];

    private readonly Dictionary<string, (JsonObject Info, JsonArray Parameters)> _logged = [];
    private readonly HashSet<string> _registered = [];
    private readonly List<JsonObject> _versions = [];

    public Dictionary<string, Func<Call, JsonObject>> Routes =>
        RegistryRoutes.Concat(dialect.IsVersion2 ? [] : LoggedRoutes).ToDictionary();

    private Dictionary<string, Func<Call, JsonObject>> LoggedRoutes => new()
    {
        ["POST logged-models"] = Create,
        ["GET logged-models/ID"] = call => new() { ["model"] = Model(call["model_id"]) },
        ["PATCH logged-models/ID"] = call =>
        {
            Logged(call["model_id"]).Info["status"] = call["status"];
            return new() { ["model"] = Model(call["model_id"]) };
        },
        ["POST logged-models/search"] = call => call.Page("models", _logged
            .Where(model => call.Body["experiment_ids"]!.AsArray().Any(
                id => JsonNode.DeepEquals(id, model.Value.Info["experiment_id"])))
            .Where(model => Matches(call, model.Value.Info))
            .Select(model => Model(model.Key))),
        ["POST runs/outputs"] = StandInRuns.Doing(call => runs.Run(call).Outputs.AddRange(call.Each("models").Select(model =>
            runs.Run(call).Outputs.Exists(known => JsonNode.DeepEquals(known, model.Body))
                ? throw Refusal.Constraint
                : model.Body).ToList())),
    };

    private Dictionary<string, Func<Call, JsonObject>> RegistryRoutes => new()
    {
        ["POST runs/log-model"] = StandInRuns.Doing(RecordInRun),
        ["POST registered-models/create"] = call => call["name"].AsSpan().ContainsAny('/', ':') ? throw Refusal.Invalid
            : _registered.Add(call["name"]) ? Registered(call)
            : throw Refusal.Exists,
        ["GET registered-models/get"] = Registered,
        ["POST model-versions/create"] = CreateVersion,
        ["GET model-versions/search"] = call => call.Page("model_versions", _versions.Where(version => Matches(call, version))),
        ["GET model-versions/get-download-uri"] = call => new()
        {
            ["artifact_uri"] = (string)Version(call)["source"]! is var source && source.Split("models:/") is ["", var id]
                ? (string)Logged(id).Info["artifact_uri"]!
                : source,
        },
        ["POST registered-models/alias"] = StandInRuns.Doing(
            call => Version(call)["aliases"] = call["alias"] == "latest" ? throw Refusal.Invalid : new JsonArray(call["alias"])),
        ["GET registered-models/alias"] = call => new()
        {
            ["model_version"] = _versions.Find(version => (string?)version["aliases"]?[0] == call["alias"])?.DeepClone()
                ?? throw Refusal.Invalid,
        },
    };

    public bool Has(string id) => _logged.ContainsKey(id);

    private static bool Matches(Call call, JsonObject item) => call.Optional("filter")?.Split(" = '") switch
    {
        null => true,
        [var key, [.. var value, '\'']] when key is "run_id" or "source_run_id" => (string?)item[key] == value,
        _ => throw Refusal.Invalid,
    };

    private (JsonObject Info, JsonArray Parameters) Logged(string id) =>
        _logged.TryGetValue(id, out var model) ? model : throw Refusal.Missing;

    private JsonObject Registered(Call call) =>
        new() { ["registered_model"] = new JsonObject { ["name"] = _registered.Contains(call["name"]) ? call["name"] : throw Refusal.Missing } };

    private JsonObject Version(Call call) =>
        _versions.Find(each => (string)each["name"]! == call["name"] && (string)each["version"]! == call["version"])
            ?? throw Refusal.Missing;

    private JsonObject Create(Call call)
    {
        Refusal.Require(!call["name"].Any("/:.%\"'".Contains));
        var id = $"m-{Guid.NewGuid():N}";
        var info = new JsonObject
        {
            ["model_id"] = id,
            ["experiment_id"] = call["experiment_id"],
            ["name"] = call["name"],
            ["artifact_uri"] = $"{runs.Experiment(call)["artifact_location"]}/models/{id}/artifacts",
            ["status"] = "LOGGED_MODEL_PENDING",
            ["model_type"] = call.Optional("model_type"),
            ["source_run_id"] = call.Optional("source_run_id"),
        };
        _logged[id] = (info, Call.Pairs(call.Map("params")));
        return new() { ["model"] = Model(id) };
    }

    private JsonObject Model(string id)
    {
        var (info, parameters) = Logged(id);
        var metrics = new JsonArray();
        foreach (var (run, point) in runs.All.SelectMany(run => run.Points, (run, point) => (run, point)))
        {
            if (point.Source!.Optional("model_id") == id)
            {
                var metric = point.ToJson();
                metric["run_id"] = run.Id;
                Array.ForEach(MetricLinks, link => metric[link] = point.Source.Optional(link));
                metrics.Add((JsonNode)metric);
            }
        }

        return new() { ["info"] = info.DeepClone(), ["data"] = new JsonObject { ["params"] = parameters.DeepClone(), ["metrics"] = metrics } };
    }

    private JsonObject CreateVersion(Call call)
    {
        Refusal.Require(call["source"].Split(":/")[0] is "models" or "runs" or "mlflow-artifacts");
        Registered(call);
        var number = 1 + _versions.Count(version => (string)version["name"]! == call["name"]);
        _versions.Add(new()
        {
            ["name"] = call["name"],
            ["version"] = $"{number}",
            ["current_stage"] = "None",
            ["description"] = "",
            ["source"] = call["source"],
            ["run_id"] = call.Optional("run_id"),
            ["status"] = "READY",
            ["run_link"] = "",
        });
        if (call.Optional("model_id") is { } id)
        {
            Logged(id).Info["tags"] = Call.Pairs([new("mlflow.modelVersions", $$"""[{"name": "{{call["name"]}}", "version": {{number}}}]""")]);
        }

        return new() { ["model_version"] = _versions[^1].DeepClone() };
    }

    private void RecordInRun(Call call)
    {
        const string Tag = "mlflow.log-model.history";
        var (tags, model) = (runs.Run(call).Tags, new Call(JsonNode.Parse(call["model_json"])!.AsObject()));
        var history = JsonNode.Parse(tags.GetValueOrDefault(Tag, "[]"))!.AsArray();
        history.Add((JsonNode)new JsonObject
        {
            ["run_id"] = model["run_id"],
            ["artifact_path"] = model["artifact_path"],
            ["utc_time_created"] = model["utc_time_created"],
            ["model_uuid"] = null,
            ["flavors"] = model.Body["flavors"]?.DeepClone() ?? throw Refusal.Invalid,
        });
        tags[Tag] = history.ToJsonString();
    }
}

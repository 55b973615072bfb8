using System.Text.Json.Nodes;
using BciPipeline.Tracking.Runs;
using static BciPipeline.Tracking.Server.MlflowClient;

namespace BciPipeline.Tracking.Server;

/// <summary>Logs the models of one run: as logged models on MLflow 3, and in the run's own folder on MLflow 2.</summary>
/// <param name="isResumed">Whether an earlier delivery may have done some of this already.</param>
internal sealed class ModelDelivery(
    RestChannel channel, MlflowClient client, string experiment, RemoteRun run, long time, bool isResumed)
{
    public async Task Deliver(TrackedModel model)
    {
        var logged = await FindOrCreate(model.Name);
        var (id, location) = logged is null
            ? (null, $"{run.ArtifactUri}/{model.Folder}")
            : (Text(logged, "model_id"), Text(logged, "artifact_uri"));
        var description = model.Describe(id is null ? model.Folder : location, run.Id, time, id);
        var address = client.ArtifactAddress(location)!;
        await client.Upload(address, new(TrackedModel.DescriptionFile) { Text = TrackedModel.ToYaml(description) });
        await client.Upload(address, new(model.FileName) { Source = model.Source });
        await (id is null ? RecordInRun(model, description) : Finish(id));
        if (model.RegisterAs is { } name)
        {
            await Register(name, id is null ? location : $"models:/{id}", id);
        }
    }

    /// <summary>Null on a server that has no logged models.</summary>
    private Task<JsonNode?> FindOrCreate(string name) => channel.Retrying(async attempt =>
    {
        try
        {
            JsonObject query =
                new() { ["experiment_ids"] = new JsonArray(experiment), ["filter"] = $"source_run_id = '{run.Id}'" };
            var earlier = isResumed || attempt.IsRepeat ? await Pages(attempt, "logged-models/search", query, "models") : [];
            var model = earlier.Find(model => Text(model["info"], "name") == name) ?? (await attempt.Post(
                "logged-models", new() { ["experiment_id"] = experiment, ["name"] = name, ["source_run_id"] = run.Id }))["model"];
            return model?["info"] ?? throw new FormatException("No model.");
        }
        catch (TrackingException error) when (error is { Status: 404 or 405, Code: null or "ENDPOINT_NOT_FOUND" })
        {
            return (JsonNode?)null;
        }
    });

    private async Task Finish(string id)
    {
        // A repeat breaks a constraint of the database, which shows that the model is tied to its run already.
        JsonObject output =
            new() { ["run_id"] = run.Id, ["models"] = new JsonArray(new JsonObject { ["model_id"] = id, ["step"] = 0 }) };
        await channel.Retrying(attempt => Unless("BAD_REQUEST", attempt.Post("runs/outputs", output)));
        await channel.Retrying(attempt =>
            attempt.Post(
                $"logged-models/{id}", new() { ["model_id"] = id, ["status"] = "LOGGED_MODEL_READY" }, HttpMethod.Patch));
    }

    private Task<JsonObject?> RecordInRun(TrackedModel model, JsonObject description) => channel.Retrying(async attempt =>
    {
        var tags = attempt.IsRepeat ? (await GetRun(attempt, run.Id)).Tags : run.Tags;
        var history = Items(JsonNode.Parse(tags.GetValueOrDefault("mlflow.log-model.history", "[]")));
        return history.Any(entry => Text(entry, "artifact_path") == model.Folder)
            ? null
            : await attempt.Post("runs/log-model", new() { ["run_id"] = run.Id, ["model_json"] = description.ToJsonString() });
    });

    private async Task Register(string name, string source, string? id)
    {
        await channel.Retrying(
            attempt => Unless("RESOURCE_ALREADY_EXISTS", attempt.Post("registered-models/create", new() { ["name"] = name })));
        JsonObject version = new() { ["name"] = name, ["source"] = source, ["run_id"] = run.Id };
        if (id is not null)
        {
            version["model_id"] = id;
        }

        var search = $"model-versions/search?filter={Uri.EscapeDataString($"run_id = '{run.Id}'")}";
        await channel.Retrying(async attempt =>
            (isResumed || attempt.IsRepeat)
                && Items((await attempt.Get(search))["model_versions"]).Any(made => Text(made, "name") == name)
                ? null
                : await attempt.Post("model-versions/create", version));
    }
}

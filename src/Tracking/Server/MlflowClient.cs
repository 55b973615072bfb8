using System.Text;
using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Tracking.Runs;
using Attempt = BciPipeline.Tracking.Server.RestChannel.Attempt;

namespace BciPipeline.Tracking.Server;

internal sealed record RemoteExperiment(string Id, string Name, bool IsDeleted);

internal sealed record RemoteRun(string Id, string ArtifactUri, bool HasEnded, IReadOnlyDictionary<string, string> Tags);

/// <summary>At most 1000 values in all, of which 100 may be parameters and 100 tags.</summary>
internal sealed record Batch(
    KeyValuePair<string, string>[] Parameters, KeyValuePair<string, string>[] Tags, Metric[] Metrics, long Time);

/// <summary>
/// The experiments, runs and artifacts of MLflow's REST API, versions 2 and 3. MLflow has no request ids, so a call that would
/// make a second copy first looks for the effect of its earlier attempt, whose reply may have been lost.
/// </summary>
internal sealed class MlflowClient(RestChannel channel, string server)
{
    private const string Missing = "RESOURCE_DOES_NOT_EXIST";

    public Task<RemoteExperiment?> FindExperiment(string id) =>
        channel.Retrying(attempt => Experiment(attempt, $"experiments/get?experiment_id={Uri.EscapeDataString(id)}"));

    public Task<RemoteExperiment> FindOrCreateExperiment(string name) => channel.Retrying(async attempt =>
    {
        var lookup = $"experiments/get-by-name?experiment_name={Uri.EscapeDataString(name)}";
        if (await Experiment(attempt, lookup) is { } existing)
        {
            return existing;
        }

        var tags = Pairs([new("mlflow.experimentKind", "custom_model_development")]);
        var creation = attempt.Post("experiments/create", new() { ["name"] = name, ["tags"] = tags });
        return await Unless("RESOURCE_ALREADY_EXISTS", creation) is { } made
            ? new(Text(made, "experiment_id"), name, IsDeleted: false)
            : await Experiment(attempt, lookup)
                ?? throw new TrackingException($"{server} hides the experiment. Choose another name for it.");
    });

    /// <summary>The runs that have a tag. Its value is a hexadecimal id, so no text of the user's enters a filter.</summary>
    public Task<List<RemoteRun>> FindRuns(string experiment, KeyValuePair<string, string> tag) =>
        channel.Retrying(attempt => Search(attempt, experiment, tag));

    /// <param name="tags">The first is one that no other run has.</param>
    public Task<RemoteRun> CreateRun(string experiment, TrackedRun run, KeyValuePair<string, string>[] tags) => channel.Retrying(
        async attempt => attempt.IsRepeat && await Search(attempt, experiment, tags[0]) is [var made, ..]
            ? made
            : Run((await attempt.Post("runs/create", new()
            {
                ["experiment_id"] = experiment,
                ["run_name"] = run.Name,
                ["user_id"] = run.Tags.GetValueOrDefault(MlflowTags.User, ""),
                ["start_time"] = run.StartTime,
                ["tags"] = Pairs(tags),
            }))["run"]));

    /// <summary>The batch's last tag marks it as received. A server on a file store would keep repeated points twice.</summary>
    public Task LogBatch(string run, Batch batch) => channel.Retrying(async attempt =>
        attempt.IsRepeat && (await GetRun(attempt, run)).Tags.Contains(batch.Tags[^1])
            ? null
            : await attempt.Post("runs/log-batch", new()
            {
                ["run_id"] = run,
                ["params"] = Pairs(batch.Parameters),
                ["metrics"] = batch.Metrics.ToJsonArray(metric => new JsonObject
                {
                    ["key"] = metric.Key,
                    ["value"] = metric.Value,
                    ["timestamp"] = batch.Time,
                    ["step"] = metric.Step,
                }),
                ["tags"] = Pairs(batch.Tags),
            }));

    /// <summary>Of two runs that bring a new dataset at once, one breaks a constraint of the database. Its repeat finds the dataset.</summary>
    public Task LogInputs(string run, IEnumerable<TrackedDataset> datasets)
    {
        JsonObject inputs = new() { ["run_id"] = run, ["datasets"] = datasets.ToJsonArray(Input) };
        return channel.Retrying(async attempt =>
            await Unless("BAD_REQUEST", attempt.Post("runs/log-inputs", inputs)) ?? await attempt.Post("runs/log-inputs", inputs));
    }

    public Task EndRun(string run, RunStatus status, long time) =>
        Post("runs/update", new() { ["run_id"] = run, ["status"] = status.ToString().ToUpperInvariant(), ["end_time"] = time });

    public Task DeleteRun(string run) => Post("runs/delete", new() { ["run_id"] = run });

    /// <summary>
    /// The address at which the server takes the files of an artifact URI; null if they lie in storage that it does not serve.
    /// </summary>
    public string? ArtifactAddress(string artifactUri)
    {
        if (!Uri.TryCreate(artifactUri, UriKind.Absolute, out var uri) || uri.Scheme != "mlflow-artifacts")
        {
            return uri?.Scheme is "http" or "https" ? artifactUri : null;
        }

        var root = uri.Host == ""
            ? server
            : new UriBuilder(server) { Host = uri.Host, Port = uri.Port }.Uri.AbsoluteUri.TrimEnd('/');
        return $"{root}/api/2.0/mlflow-artifacts/artifacts{uri.AbsolutePath}";
    }

    public Task Upload(string address, TrackedFile file)
    {
        var uri = new Uri($"{address}/{string.Join('/', file.Path.Split('/').Select(Uri.EscapeDataString))}");
        Stream Open() => file.Source is null ? new MemoryStream(Encoding.UTF8.GetBytes(file.Text!)) : File.OpenRead(file.Source);
        return channel.Retrying(attempt => attempt.Put(uri, Open), file.Source is null ? 0 : new FileInfo(file.Source).Length);
    }

    internal static async Task<RemoteRun> GetRun(Attempt attempt, string id) =>
        Run((await attempt.Get($"runs/get?run_id={id}"))["run"]);

    /// <summary>The answer, or null if it is the error with this code.</summary>
    internal static async Task<JsonObject?> Unless(string code, Task<JsonObject> request)
    {
        try
        {
            return await request;
        }
        catch (TrackingException error) when (error.Code == code)
        {
            return null;
        }
    }

    /// <summary>The items of a search from all of its pages. MLflow leaves an empty list out of its answer.</summary>
    internal static async Task<List<JsonNode>> Pages(Attempt attempt, string path, JsonObject query, string list)
    {
        List<JsonNode> items = [];
        while (true)
        {
            var page = await attempt.Post(path, query);
            items.AddRange(Items(page[list]));
            if ((string?)page["next_page_token"] is not { Length: > 0 } token)
            {
                return items;
            }

            query["page_token"] = token;
        }
    }

    internal static JsonNode[] Items(JsonNode? list) => list is null ? [] : list.ToArray(item => item);

    internal static string Text(JsonNode? parent, string name) =>
        (string?)parent?[name] ?? throw new FormatException($"No {name}.");

    private static async Task<RemoteExperiment?> Experiment(Attempt attempt, string path) =>
        await Unless(Missing, attempt.Get(path)) is { } answer && answer["experiment"] is var found
            ? new(Text(found, "experiment_id"), Text(found, "name"), Text(found, "lifecycle_stage") == "deleted")
            : null;

    private static async Task<List<RemoteRun>> Search(Attempt attempt, string experiment, KeyValuePair<string, string> tag)
    {
        JsonObject query =
            new() { ["experiment_ids"] = new JsonArray(experiment), ["filter"] = $"tags.`{tag.Key}` = '{tag.Value}'" };
        return (await Pages(attempt, "runs/search", query, "runs")).ConvertAll(Run);
    }

    private static RemoteRun Run(JsonNode? run) => new(
        Text(run?["info"], "run_id"),
        Text(run?["info"], "artifact_uri"),
        Text(run?["info"], "status") != "RUNNING",
        Items(run?["data"]?["tags"]).ToDictionary(tag => Text(tag, "key"), tag => (string?)tag["value"] ?? ""));

    private static JsonObject Input(TrackedDataset dataset) => new()
    {
        ["tags"] = Pairs([new(MlflowTags.DataContext, MlflowTags.Evaluation)]),
        ["dataset"] = new JsonObject
        {
            ["name"] = dataset.Name,
            ["digest"] = dataset.Digest,
            ["source_type"] = "local",
            ["source"] = dataset.Source,
            ["profile"] = dataset.Profile,
        },
    };

    private static JsonArray Pairs(IEnumerable<KeyValuePair<string, string>> pairs) =>
        pairs.ToJsonArray(pair => new JsonObject { ["key"] = pair.Key, ["value"] = pair.Value });

    private Task<JsonObject> Post(string path, JsonObject body) => channel.Retrying(attempt => attempt.Post(path, body));
}

using System.Text.Json.Nodes;
using Xunit;

namespace BciPipeline.Support.Mlflow;

/// <summary>
/// Reads what a server holds through its API alone, so that one test serves for the stand-in and for the real thing.
/// </summary>
public sealed class MlflowReader(string address) : IDisposable
{
    private readonly HttpClient _http =
        new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new($"{address}/api/2.0/mlflow/") };

    public static Dictionary<string, string> Map(JsonNode run, string kind) =>
        List(run["data"]?[kind]).ToDictionary(pair => (string)pair["key"]!, pair => pair["value"]?.ToString() ?? "");

    public static List<JsonNode> List(JsonNode? list) => [.. list?.AsArray().OfType<JsonNode>() ?? []];

    public JsonNode Get(string path) => JsonNode.Parse(Send(new(HttpMethod.Get, path)))!;

    public JsonNode Post(string path, JsonObject body) =>
        JsonNode.Parse(
            Send(new(HttpMethod.Post, path) { Content = new StringContent(body.ToJsonString(), null, "application/json") }))!;

    public string ExperimentId(string name) =>
        (string)Get($"experiments/get-by-name?experiment_name={Uri.EscapeDataString(name)}")["experiment"]!["experiment_id"]!;

    public List<JsonNode> Runs(string experiment) =>
        List(Post("runs/search", new() { ["experiment_ids"] = new JsonArray(ExperimentId(experiment)), ["max_results"] = 1000 })["runs"]);

    // Without max_results, MLflow 3.10 gives no points.
    public List<JsonNode> History(JsonNode run, string key) => List(Get(
        $"metrics/get-history?max_results=25000&run_id={run["info"]!["run_id"]}&metric_key={Uri.EscapeDataString(key)}")["metrics"]);

    /// <summary>The text of every file of a run or a logged model, by its path.</summary>
    public Dictionary<string, string> Files(JsonNode owner) =>
        Walk(((string)owner["info"]!["artifact_uri"]!).Split(":/")[1], "").ToDictionary();

    public void Dispose() => _http.Dispose();

    private IEnumerable<(string, string)> Walk(string root, string folder) =>
        List(Get($"../mlflow-artifacts/artifacts?path={Uri.EscapeDataString($"{root}/{folder}".TrimEnd('/'))}")["files"])
            .SelectMany(entry =>
        {
            var path = folder + (string)entry["path"]!;
            var address =
                $"../mlflow-artifacts/artifacts/{root}/{string.Join('/', path.Split('/').Select(Uri.EscapeDataString))}";
            return (bool?)entry["is_dir"] == true ? Walk(root, path + "/") : [(path, Send(new(HttpMethod.Get, address)))];
        });

    private string Send(HttpRequestMessage request)
    {
        using var response = _http.Send(request);
        using var body = new StreamReader(response.Content.ReadAsStream());
        var text = body.ReadToEnd();
        Assert.True(response.IsSuccessStatusCode, $"{request.RequestUri}: {text}");
        return text;
    }
}

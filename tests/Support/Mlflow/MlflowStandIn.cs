using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Web;

namespace BciPipeline.Support.Mlflow;

/// <summary>How a stand-in departs from MLflow 3 on SQLite with its artifact proxy.</summary>
/// <param name="IsFileStore">Keeps a repeated metric point twice.</param>
/// <param name="PageSize">The runs on a page of a search that asks for no size.</param>
public sealed record MlflowDialect(
    bool IsVersion2 = false, bool IsFileStore = false, bool ServesArtifacts = true, int PageSize = 1000);

/// <summary>
/// A strict imitation of an MLflow server. It refuses what the real one refuses, and loses what that one loses.
/// </summary>
public sealed class MlflowStandIn : IDisposable
{
    private const string Api = "/api/2.0/mlflow/", Proxy = "/api/2.0/mlflow-artifacts/artifacts";

    private readonly SortedDictionary<string, byte[]> _files = new(StringComparer.Ordinal);
    private readonly Dictionary<string, Func<Call, JsonObject>> _routes;
    private readonly MlflowDialect _dialect;
    private readonly LoopbackServer _server;

    public MlflowStandIn(MlflowDialect? dialect = null, X509Certificate2? certificate = null)
    {
        _dialect = dialect ?? new();
        var runs = new StandInRuns(_dialect);
        var models = new StandInModels(runs, _dialect);
        runs.IsModel = models.Has;
        _routes = runs.Routes.Concat(models.Routes).ToDictionary();
        _routes["GET artifacts/list"] = call =>
        {
            var (root, folder) =
                ((string)runs.Run(call).Info["artifact_uri"]!, call.Optional("path") is { Length: > 0 } path ? path + "/" : "");
            return new() { ["root_uri"] = root, ["files"] = List($"{root.Split(":/")[^1]}/{folder}", folder) };
        };
        _server = new(request => Interfere is { } interfere ? interfere(request) : Answer(request), certificate);
    }

    public string Address => _server.Address;

    public IReadOnlyCollection<WireRequest> Requests => _server.Requests;

    /// <summary>Takes every request in place of <see cref="Answer"/>, to inject faults. Null resets the connection.</summary>
    public Func<WireRequest, WireReply?>? Interfere { get; set; }

    public WireReply Answer(WireRequest request)
    {
        lock (_routes)
        {
            try
            {
                return request.Path switch
                {
                    "/health" => new(200, "OK"),
                    _ when !_dialect.IsVersion2 && request.Headers["Host"].Split(':')[0] is not ("127.0.0.1" or "localhost") =>
                        new(403, "Invalid Host header - possible DNS rebinding attack detected"),
                    "/version" => new(200, _dialect.IsVersion2 ? "2.12.2" : "3.14.0"),
                    _ when request.Path.StartsWith(Proxy, StringComparison.Ordinal) => Artifacts(request),
                    _ => Json(Route(request)),
                };
            }
            catch (Refusal refusal)
            {
                return refusal.Reply;
            }
        }
    }

    public void Dispose() => _server.Dispose();

    private static JsonObject Query(WireRequest request)
    {
        var query = HttpUtility.ParseQueryString(request.Target[request.Path.Length..]);
        return new(query.AllKeys.Select(key => KeyValuePair.Create<string, JsonNode?>(key!, query[key])));
    }

    private static JsonObject Body(WireRequest request)
    {
        Refusal.Require(request.Headers.GetValueOrDefault("Content-Type")?.Split(';')[0] == "application/json");
        try
        {
            // Python reads a bare NaN, which then counts as a value of the wrong type.
            return JsonNode.Parse(Encoding.UTF8.GetString(request.Body).Replace("\":NaN", "\":\"nan\"")) as JsonObject ?? [];
        }
        catch (JsonException)
        {
            return [];
        }
    }

    /// <summary>Leaves out empty lists and missing values, as the real server does.</summary>
    private static WireReply Json(JsonObject answer)
    {
        static JsonNode Pruned(JsonNode node) => node switch
        {
            JsonObject map => new JsonObject(map.Where(field => field.Value is not (null or JsonArray { Count: 0 }))
                .Select(field => KeyValuePair.Create<string, JsonNode?>(field.Key, Pruned(field.Value!)))),
            JsonArray list => new JsonArray([.. list.Select(item => Pruned(item!))]),
            _ => node.DeepClone(),
        };
        return new(200, Pruned(answer).ToJsonString(), "Content-Type: application/json\r\n");
    }

    private JsonObject Route(WireRequest request)
    {
        var path = request.Path.StartsWith(Api, StringComparison.Ordinal) ? request.Path[Api.Length..] : "";
        var model = path.Split('/') is ["logged-models", not "search" and var id] ? id : null;
        path = model is null ? path : "logged-models/ID";
        if (!_routes.TryGetValue($"{request.Method} {path}", out var route))
        {
            throw new Refusal(_routes.Keys.Any(key => key.Split(' ')[1] == path) ? 405 : 404, null);
        }

        var arguments = request.Method == "GET" ? Query(request) : Body(request);
        if (model is not null)
        {
            arguments["model_id"] = model;
        }

        return route(new(arguments));
    }

    private WireReply Artifacts(WireRequest request)
    {
        var path = Uri.UnescapeDataString(request.Path[Proxy.Length..]).TrimStart('/');
        Refusal.Require(!path.Split('/').Contains("..") && !path.Contains('#'));
        switch (request.Method)
        {
            case var _ when !_dialect.ServesArtifacts:
                return new(503, "Endpoint disabled due to the mlflow server running with `--no-serve-artifacts`.");
            case "GET" when path == "":
                return Json(new() { ["files"] = List($"{Query(request)["path"]}/", shownFolder: "") });
            case "GET" when Path.GetFileName(path).Any(letter => letter > 0xFF):
                throw new Refusal(500, null);
            case "GET":
                return new(200, _files.GetValueOrDefault(path) ?? throw Refusal.Missing);
            case "PUT":
                _files[path] = _files.Keys.Any(file => path.StartsWith(file + "/", StringComparison.Ordinal))
                    ? throw new Refusal(500, null)
                    : request.Body;
                return Json([]);
            default:
                _files.Remove(path);
                return Json([]);
        }
    }

    private JsonArray List(string folder, string shownFolder) =>
    [
        .. _files.Keys.Where(file => file.StartsWith(folder, StringComparison.Ordinal))
            .Select(file => file[folder.Length..].Split('/')[0])
            .Distinct()
            .Select(name => new JsonObject
            {
                ["path"] = shownFolder + name,
                ["is_dir"] = !_files.ContainsKey(folder + name),
                ["file_size"] = _files.GetValueOrDefault(folder + name) is { Length: > 0 } content ? content.Length : null,
            }),
    ];
}

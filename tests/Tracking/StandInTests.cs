using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using BciPipeline.Support.Mlflow;

namespace BciPipeline.Tracking.Tests;

public partial class StandInTests
{
    /// <summary>What a server words or sets by itself.</summary>
    private static readonly string[] Unpredictable =
    [
        "message", "sqlstate", "error_class", "creation_time", "last_update_time", "creation_timestamp", "last_updated_timestamp",
        "creation_timestamp_ms", "last_updated_timestamp_ms",
    ];

    [Fact]
    public async Task TheStandIn_AnswersAsTheRecordedServerDid()
    {
        var lines = File.ReadAllLines(Repository.Shared("data/mlflow/exchanges.jsonl"));
        using var server = new MlflowStandIn();
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        Dictionary<string, string> ours = [];
        List<string> differences = [];
        foreach (var line in lines)
        {
            JsonNode Exchange() => JsonNode.Parse(ours.Aggregate(line, (text, pair) => text.Replace(pair.Key, pair.Value)))!;
            using var response = await http.SendAsync(Request(server.Address, Exchange()["request"]!));
            var text = await response.Content.ReadAsStringAsync();
            var (recorded, answer) = (Exchange()["response"]!["body"], text.StartsWith('{') ? JsonNode.Parse(text) : text);
            foreach (var (theirs, own) in Chosen(recorded).Zip(Chosen(answer)).Where(pair => pair.First != pair.Second))
            {
                ours[theirs] = own;
            }

            var expected = $"{Exchange()["response"]!["status"]} {Canonical(Exchange()["response"]!["body"])}";
            if ($"{(int)response.StatusCode} {Canonical(answer)}" is var actual && actual != expected)
            {
                differences.Add($"{Exchange()["name"]}\n  recorded {expected}\n  answered {actual}");
            }
        }

        Assert.NotEmpty(lines);
        Assert.True(differences.Count == 0, string.Join('\n', differences));
    }

    /// <summary>The ids, names and page tokens that a server invents.</summary>
    private static IEnumerable<string> Chosen(JsonNode? body) => body is JsonObject map
        ? new[] { map["run"]?["info"]?["run_id"], map["run"]?["info"]?["run_name"], map["model"]?["info"]?["model_id"], map["next_page_token"] }
            .Select(value => (string?)value ?? "").Where(value => value != "")
        : [];

    private static HttpRequestMessage Request(string address, JsonNode recorded)
    {
        var uri = new Uri(
            address + (string)recorded["path"]!, new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true });
        var request = new HttpRequestMessage(new((string)recorded["method"]!), uri);
        if (recorded["body"] is { } body)
        {
            request.Content = new ByteArrayContent(
                Encoding.UTF8.GetBytes(body is JsonObject ? body.ToJsonString() : (string)body!));
        }

        foreach (var (name, value) in recorded["headers"]?.AsObject() ?? [])
        {
            _ = request.Headers.TryAddWithoutValidation(name, (string?)value)
                || request.Content!.Headers.TryAddWithoutValidation(name, (string?)value);
        }

        return request;
    }

    private static string Canonical(JsonNode? node, string name = "") => node switch
    {
        JsonObject map => $"{{{string.Join(',', map.Where(field => !Unpredictable.Contains(field.Key)).Select(field => $"{field.Key}:{Canonical(field.Value, field.Key)}").Order())}}}",
        JsonArray list when name is "metrics" or "params" or "tags" =>
            $"[{string.Join(',', list.Select(item => Canonical(item)).Order())}]",
        JsonArray list => $"[{string.Join(',', list.Select(item => Canonical(item)))}]",
        _ when node?.GetValueKind() == JsonValueKind.Number => $"{(double)node}",
        _ when node?.ToString() is ['<', ..] => "a page",
        _ => $"'{SpaceInJson().Replace(node?.ToString() ?? "", "")}'",
    };

    [GeneratedRegex("""(?<=[:,]) (?=["{n])""")]
    private static partial Regex SpaceInJson();
}

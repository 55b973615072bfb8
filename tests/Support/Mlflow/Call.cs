using System.Text.Json;
using System.Text.Json.Nodes;

namespace BciPipeline.Support.Mlflow;

/// <summary>An error of the API, or with no code an HTML page.</summary>
internal sealed class Refusal(int status, string? code) : Exception
{
    public static Refusal Invalid => new(400, "INVALID_PARAMETER_VALUE");

    public static Refusal Missing => new(404, "RESOURCE_DOES_NOT_EXIST");

    public static Refusal Exists => new(400, "RESOURCE_ALREADY_EXISTS");

    /// <summary>A constraint of the database.</summary>
    public static Refusal Constraint => new(400, "BAD_REQUEST");

    public WireReply Reply => new(status, code is null ? "<!doctype html>" : $$"""{"error_code": "{{code}}", "message": "Refused."}""");

    public static void Require(bool condition)
    {
        if (!condition)
        {
            throw Invalid;
        }
    }
}

/// <summary>The arguments of a request, from its body or its query.</summary>
internal sealed record Call(JsonObject Body)
{
    /// <summary>A string that must be there.</summary>
    public string this[string name] => Optional(name) is { Length: > 0 } text ? text : throw Refusal.Invalid;

    public static JsonArray Copies(IEnumerable<JsonNode> items) => [.. items.Select(item => item.DeepClone())];

    public static JsonArray Pairs(IEnumerable<KeyValuePair<string, string>> pairs) =>
        [.. pairs.Select(pair => new JsonObject { ["key"] = pair.Key, ["value"] = pair.Value })];

    public string? Optional(string name) =>
        Body[name] is not { } value
            ? null
            : value.GetValueKind() == JsonValueKind.String ? (string)value! : throw Refusal.Invalid;

    public long? Number(string name) =>
        Body[name] is not { } value ? null : long.TryParse(value.ToString(), out var number) ? number : throw Refusal.Invalid;

    public IEnumerable<Call> Each(string name) => Body[name]?.AsArray().Select(item => new Call(item!.AsObject())) ?? [];

    public Dictionary<string, string> Map(string name) =>
        Each(name).ToDictionary(pair => pair["key"], pair => pair.Optional("value") ?? "");

    /// <summary>The page of a list that <c>max_results</c> and <c>page_token</c> ask for.</summary>
    public JsonObject Page(string name, IEnumerable<JsonNode> items, int byDefault = 1000)
    {
        var (all, size) = (items.ToList(), (int)(Number("max_results") ?? byDefault));
        Refusal.Require(int.TryParse(Optional("page_token") ?? "0", out var offset) && size <= 50_000);
        return new() { [name] = Copies(all.Skip(offset).Take(size)), ["next_page_token"] = offset + size < all.Count ? $"{offset + size}" : null };
    }
}

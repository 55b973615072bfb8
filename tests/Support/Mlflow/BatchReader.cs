using System.Text.Json;
using System.Text.Json.Nodes;

namespace BciPipeline.Support.Mlflow;

internal static class BatchReader
{
    /// <summary>
    /// What MLflow keeps of a batch: it reads in order, and at a value of the wrong type drops the rest without a word.
    /// </summary>
    public static Call Read(Call call)
    {
        if (call.Body.Count == 0 || call.Body.Any(list => list.Value is null))
        {
            throw new Refusal(500, null);
        }

        Refusal.Require(
            call.Each("metrics").All(metric => metric.Body["value"] is not null && metric.Body["timestamp"] is not null));
        var kept = new JsonObject();
        foreach (var (name, value) in call.Body)
        {
            kept[name] = value is JsonArray ? new JsonArray() : value!.DeepClone();
            foreach (var entry in value as JsonArray ?? [])
            {
                var fields = entry!.AsObject().TakeWhile(field => HasItsType(name, field.Key, field.Value!));
                var read = new JsonObject(fields.Select(field => KeyValuePair.Create(field.Key, field.Value?.DeepClone())));
                kept[name]!.AsArray().Add((JsonNode)read);
                if (read.Count < entry.AsObject().Count)
                {
                    return new(kept);
                }
            }
        }

        return new(kept);
    }

    public static double? Number(JsonNode value) =>
        value.ToString() is var text && double.TryParse(text, System.Globalization.NumberStyles.Float, null, out var number)
        && (double.IsFinite(number) || text is "NaN" or "Infinity" or "-Infinity")
            ? number
            : null;

    private static bool HasItsType(string list, string field, JsonNode value) => (list, field) switch
    {
        ("metrics", "value") => Number(value) is not null,
        ("metrics", "timestamp" or "step") => long.TryParse(value.ToString(), out _),
        _ => value.GetValueKind() == JsonValueKind.String,
    };
}

using System.Text.Json.Nodes;

namespace BciPipeline.Engine.Manifests;

/// <summary>The JSON Schema by which editors complete and check manifests.</summary>
public static class ManifestSchema
{
    public static JsonObject For(IReadOnlyList<Setting> settings)
    {
        var schema = Describe(settings, withGrids: true);
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema["properties"]![Manifest.Extends] = Documented(
            ValueKind.OneOrList(ValueKind.Text.Schema), "Manifests whose settings this one starts from.");
        schema["properties"]![Manifest.Methods] = Documented(
            new() { ["type"] = "array", ["items"] = new JsonObject { ["$ref"] = "#" } },
            "Partial manifests, each laid over this one, for methods that form no grid.");
        return schema;
    }

    internal static JsonObject Describe(IEnumerable<Setting> settings, bool withGrids, int depth = 0)
    {
        JsonObject properties = [];
        foreach (var group in settings.GroupBy(setting => setting.Key.Split('.')[depth]))
        {
            var first = group.First();
            var isLeaf = first.Key.Count('.') == depth;
            Func<JsonObject> one = isLeaf ? first.Schema : () => Describe(group, withGrids, depth + 1);
            var schema = withGrids && (isLeaf || depth > 0) && !group.Any(setting => setting.StudyWide) ? ValueKind.OneOrList(one) : one();
            if (isLeaf && first.DefaultJson is { } json)
            {
                schema["default"] = JsonNode.Parse(json);
            }

            properties[group.Key] = isLeaf ? Documented(schema, first.Summary) : schema;
        }

        return new()
        {
            ["type"] = "object",
            ["properties"] = properties,
            ["patternProperties"] = new JsonObject { [@"\."] = true },
            ["additionalProperties"] = false,
        };
    }

    private static JsonObject Documented(JsonObject schema, string description)
    {
        schema.Insert(0, "description", description);
        return schema;
    }
}

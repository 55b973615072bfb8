using System.Text.Json.Nodes;

namespace BciPipeline.Common;

/// <summary>Lists to JSON and back, without the reflection of the serializer.</summary>
public static class JsonArrays
{
    public static JsonArray ToJsonArray(this IEnumerable<string> items) => items.ToJsonArray(item => item);

    public static JsonArray ToJsonArray<T>(this IEnumerable<T> items, Func<T, JsonNode?> convert) => [.. items.Select(convert)];

    public static string[] ToTexts(this JsonNode? array) => array.ToArray(item => (string)item!);

    public static T[] ToArray<T>(this JsonNode? array, Func<JsonNode, T> convert) =>
        [.. array!.AsArray().Select(item => convert(item!))];
}

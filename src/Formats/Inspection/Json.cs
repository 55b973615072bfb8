using System.Text.Json.Nodes;

namespace BciPipeline.Formats.Inspection;

internal static class Json
{
    /// <summary>JSON has no NaN or infinity, so they become null.</summary>
    public static JsonNode? Number(double value) => double.IsFinite(value) ? value : null;
}

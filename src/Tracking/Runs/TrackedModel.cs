using System.Text;
using System.Text.Json.Nodes;

namespace BciPipeline.Tracking.Runs;

/// <summary>A model's file, and what MLflow must know to show and load it.</summary>
/// <param name="Name">A result of <see cref="TrackingKey.Part"/>, unique in its run.</param>
/// <param name="Source">The file, which must never change. One that ends in <c>.onnx</c> gets MLflow's ONNX flavour.</param>
public sealed record TrackedModel(string Name, string Source)
{
    internal const string DescriptionFile = "MLmodel";

    public IReadOnlyList<Tensor> Inputs { get; init; } = [];

    public IReadOnlyList<Tensor> Outputs { get; init; } = [];

    /// <summary>The registered model of which a server is to make this a new version.</summary>
    public string? RegisterAs { get; init; }

    /// <summary>The model's folder among its run's artifacts.</summary>
    internal string Folder => $"models/{Name}";

    internal string FileName => "model" + Path.GetExtension(Source);

    /// <summary>The content of the MLmodel file.</summary>
    internal JsonObject Describe(string artifactPath, string runId, long time, string? modelId = null)
    {
        var description = new JsonObject
        {
            ["artifact_path"] = artifactPath,
            ["flavors"] = Flavours(),
            ["run_id"] = runId,
            ["utc_time_created"] = DateTimeOffset.FromUnixTimeMilliseconds(time).ToString("yyyy-MM-dd HH:mm:ss.ffffff"),
        };
        if (modelId is not null)
        {
            description["model_id"] = modelId;
        }

        if (Inputs.Count > 0)
        {
            description["signature"] = new JsonObject { ["inputs"] = Schema(Inputs), ["outputs"] = Schema(Outputs) };
        }

        return description;
    }

    internal static string ToYaml(JsonObject map, string indent = "")
    {
        var yaml = new StringBuilder();
        foreach (var (key, value) in map)
        {
            yaml.Append($"{indent}{key}:").Append(value switch
            {
                JsonObject inner => "\n" + ToYaml(inner, indent + "  "),
                JsonArray list => $" {list.ToJsonString()}\n",
                _ => $" {Quoting.Quote((string)value!)}\n",
            });
        }

        return yaml.ToString();
    }

    private JsonObject Flavours() => FileName != "model.onnx"
        ? new() { ["bci_pipeline"] = new JsonObject { ["data"] = FileName } }
        : new()
        {
            ["onnx"] = new JsonObject
            {
                ["data"] = FileName,
                ["onnx_version"] = "1.12.0",
                ["providers"] = new JsonArray("CPUExecutionProvider"),
            },
            ["python_function"] = new JsonObject { ["data"] = FileName, ["loader_module"] = "mlflow.onnx" },
        };

    private static string Schema(IEnumerable<Tensor> tensors) => "[" + string.Join(", ", tensors.Select(tensor =>
        $$$"""{"name": {{{Quoting.Quote(tensor.Name)}}}, "type": "tensor", "tensor-spec": """ +
        $$$"""{"dtype": "float32", "shape": [{{{string.Join(", ", tensor.Shape)}}}]}}""")) + "]";
}

/// <summary>An input or output of single-precision numbers; −1 in the shape is a size that varies.</summary>
public sealed record Tensor(string Name, int[] Shape);

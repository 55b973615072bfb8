using System.Text.Json;
using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Tracking.Runs;

namespace BciPipeline.Tracking.Local;

/// <summary>
/// A study in a <see cref="LocalStore"/>. Beside MLflow's own files, its parent run's folder holds an index (the runs, their
/// models and the server that they are meant for), a list of the servers that have it whole, and a lock.
/// </summary>
public sealed class StoredStudy
{
    private const int Format = 1;

    internal StoredStudy(string folder) => Folder = folder;

    public string Folder { get; }

    internal string IndexFile => Path.Combine(Folder, "study.json");

    private string ReceiptsFile => Path.Combine(Folder, "delivered.txt");

    /// <summary>The servers that have received all of the study.</summary>
    public IReadOnlyList<string> DeliveredTo => File.Exists(ReceiptsFile) ? File.ReadAllLines(ReceiptsFile) : [];

    /// <summary>Claims the study until the result is disposed or the process dies; null if another process has it.</summary>
    public IDisposable? TryLock()
    {
        try
        {
            return File.OpenHandle(Path.Combine(Folder, "study.lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException)
        {
            return null;
        }
    }

    /// <summary>Reads the study back; null if the user has deleted it.</summary>
    public TrackedStudy? Load() => FromIndex(Read);

    /// <summary>The server that the study was meant for, without reading its runs.</summary>
    public string? ReadServer() => FromIndex(index => index.GetProperty("server").GetString());

    internal void MarkDelivered(string server) =>
        AtomicFile.WriteText(ReceiptsFile, string.Concat(DeliveredTo.Append(server).Distinct().Select(line => line + "\n")));

    internal void WriteIndex(TrackedStudy study) => AtomicFile.Write(IndexFile, stream =>
    {
        using var json = new Utf8JsonWriter(stream, new() { Indented = true });
        json.WriteStartObject();
        json.WriteNumber("format", Format);
        json.WriteString("experiment", study.Experiment);
        json.WriteString("experiment_id", study.ExperimentId);
        json.WriteString("server", study.Server);
        json.WriteStartArray("runs");
        foreach (var run in study.Children.Prepend(study.Parent))
        {
            json.WriteStartObject();
            json.WriteString("id", run.Id);
            json.WriteStartArray("models");
            run.Models.ForEach(model => ToJson(model).WriteTo(json));
            json.WriteEndArray();
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    });

    private T FromIndex<T>(Func<JsonElement, T> read)
    {
        try
        {
            using var index = JsonDocument.Parse(File.ReadAllBytes(IndexFile));
            return index.RootElement.GetProperty("format").GetInt32() is var format and > Format
                ? throw new InputException($"{IndexFile} has format {format}; this release reads format {Format}. Upgrade it.")
                : read(index.RootElement);
        }
        catch (Exception error) when (error is JsonException or FormatException or KeyNotFoundException
            or IndexOutOfRangeException or InvalidOperationException or FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException(
                $"{Folder}: the tracked study is damaged. Delete this folder and run the study again.", error);
        }
    }

    private TrackedStudy? Read(JsonElement index)
    {
        var runs = index.GetProperty("runs").EnumerateArray().Select(ReadRun).ToList();
        if (runs is not [{ } parent, ..])
        {
            return null;
        }

        var study = new TrackedStudy(index.GetProperty("experiment").GetString()!, parent)
        {
            Server = index.GetProperty("server").GetString(),
            ExperimentId = index.GetProperty("experiment_id").GetString(),
        };
        study.Children.AddRange(runs.Skip(1).OfType<TrackedRun>());
        return study;
    }

    private TrackedRun? ReadRun(JsonElement entry)
    {
        var folder = Path.Combine(Path.GetDirectoryName(Folder)!, Path.GetFileName(entry.GetProperty("id").GetString()!));
        if (RunReader.Read(folder) is not { } run)
        {
            return null;
        }

        foreach (var model in entry.GetProperty("models").EnumerateArray())
        {
            var name = model.GetProperty("name").GetString()!;
            var file = run.Files.First(file => file.Path == model.GetProperty("file").GetString());
            run.Models.Add(new(name, file.Source!)
            {
                Inputs = ReadTensors(model.GetProperty("inputs")),
                Outputs = ReadTensors(model.GetProperty("outputs")),
                RegisterAs = model.GetProperty("register").GetString(),
            });
            run.Files.RemoveAll(file => file.Path.StartsWith(run.Models[^1].Folder + "/", StringComparison.Ordinal));
        }

        return run;
    }

    private static JsonObject ToJson(TrackedModel model) => new()
    {
        ["name"] = model.Name,
        ["file"] = $"{model.Folder}/{model.FileName}",
        ["inputs"] = ToJson(model.Inputs),
        ["outputs"] = ToJson(model.Outputs),
        ["register"] = model.RegisterAs,
    };

    private static JsonObject ToJson(IEnumerable<Tensor> tensors) => new(tensors.Select(
        tensor => KeyValuePair.Create<string, JsonNode?>(tensor.Name, tensor.Shape.ToJsonArray(size => size))));

    private static Tensor[] ReadTensors(JsonElement shapes) =>
    [
        .. shapes.EnumerateObject()
            .Select(shape => new Tensor(shape.Name, [.. shape.Value.EnumerateArray().Select(size => size.GetInt32())])),
    ];
}

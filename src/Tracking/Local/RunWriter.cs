using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using BciPipeline.Common;
using BciPipeline.Tracking.Runs;

namespace BciPipeline.Tracking.Local;

/// <summary>Writes runs into an experiment's folder, from any number of threads.</summary>
internal sealed class RunWriter(string experiment)
{
    /// <summary>
    /// Where each text was first written. Every run of a study has the report, and they share one copy on disk.
    /// </summary>
    private readonly ConcurrentDictionary<string, string> _written = new(ReferenceEqualityComparer.Instance);

    public void Write(TrackedRun run, string? parentId)
    {
        // One half-written run would break MLflow's view of the whole experiment, but it passes over one without this file.
        var folder = Path.Combine(experiment, run.Id);
        var isAgain = Directory.Exists(folder);
        File.Delete(Path.Combine(Directory.CreateDirectory(folder).FullName, MetaFile.Name));

        var tags = new Dictionary<string, string>(run.Tags) { [MlflowTags.RunName] = run.Name };
        if (parentId is not null)
        {
            tags[MlflowTags.ParentRunId] = parentId;
        }

        WriteKeys(Path.Combine(folder, "tags"), tags, isAgain);
        WriteKeys(Path.Combine(folder, "params"), run.Parameters, isAgain);
        WriteKeys(Path.Combine(folder, "metrics"), MetricFiles(run), isAgain);
        var artifacts = Directory.CreateDirectory(Path.Combine(folder, "artifacts")).FullName;
        run.Files.ForEach(file => WriteFile(artifacts, file));
        run.Models.ForEach(model => WriteModel(artifacts, model, run));
        run.Datasets.ForEach(dataset => WriteInput(folder, dataset, run.Id));
        AtomicFile.WriteText(Path.Combine(folder, MetaFile.Name), $"""
            artifact_uri: {Quoting.Quote(MetaFile.Uri(artifacts))}
            end_time: {run.EndTime?.ToString() ?? "null"}
            experiment_id: "{Path.GetFileName(experiment)}"
            lifecycle_stage: active
            run_id: "{run.Id}"
            run_name: {Quoting.Quote(run.Name)}
            run_uuid: "{run.Id}"
            start_time: {run.StartTime}
            status: {(int)run.Status}
            user_id: {Quoting.Quote(run.Tags.GetValueOrDefault(MlflowTags.User, ""))}

            """);
    }

    private static Dictionary<string, string> MetricFiles(TrackedRun run)
    {
        var curves = new Dictionary<string, StringBuilder>();
        foreach (var (key, value, step) in run.Metrics)
        {
            if (double.IsFinite(value))
            {
                var lines = curves.TryGetValue(key, out var known) ? known : curves[key] = new();
                lines.Append($"{run.EndTime ?? run.StartTime} {value} {step}\n");
            }
        }

        return curves.ToDictionary(curve => curve.Key, curve => curve.Value.ToString());
    }

    private static void WriteKeys(string folder, Dictionary<string, string> values, bool isAgain)
    {
        var made = Directory.CreateDirectory(folder).FullName;
        foreach (var (key, value) in values)
        {
            var path = Path.Combine(folder, key);
            if (Path.GetDirectoryName(path) is { } parent && parent != made)
            {
                Directory.CreateDirectory(made = parent);
            }

            if (isAgain)
            {
                File.Delete(path);
            }

            WriteNew(path, value);
        }
    }

    /// <summary>A study has thousands of these files. Truncating each, as File.WriteAllText does, makes ext4 flush it.</summary>
    private static void WriteNew(string path, string text)
    {
        using var file = File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite);
        RandomAccess.Write(file, Encoding.UTF8.GetBytes(text), 0);
    }

    private void WriteFile(string artifacts, TrackedFile file)
    {
        var path = Path.GetFullPath(Path.Combine(artifacts, file.Path));
        if (path == file.Source)
        {
            return;
        }

        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.Delete(path);
        var source = file.Source ?? _written.GetValueOrDefault(file.Text!);
        if (source is null)
        {
            WriteNew(path, file.Text!);
            _written[file.Text!] = path;
        }
        else if (OperatingSystem.IsWindows() || Link(Terminated(source), Terminated(path)) != 0)
        {
            // A link spares each rerun another copy of scores that run to tens of megabytes, but not every file system has them.
            File.Copy(source, path);
        }
    }

    private void WriteModel(string artifacts, TrackedModel model, TrackedRun run)
    {
        var description = TrackedModel.ToYaml(model.Describe(model.Folder, run.Id, run.StartTime));
        WriteFile(artifacts, new($"{model.Folder}/{TrackedModel.DescriptionFile}") { Text = description });
        WriteFile(artifacts, new($"{model.Folder}/{model.FileName}") { Source = model.Source });
    }

    private void WriteInput(string run, TrackedDataset dataset, string runId)
    {
        var id = FolderName(dataset.Name + dataset.Digest);
        var shared = Path.Combine(experiment, "datasets", id, MetaFile.Name);
        if (!File.Exists(shared))
        {
            AtomicFile.WriteText(shared, $"""
                digest: {Quoting.Quote(dataset.Digest)}
                name: {Quoting.Quote(dataset.Name)}
                profile: {Quoting.Quote(dataset.Profile)}
                schema: null
                source: {Quoting.Quote(dataset.Source)}
                source_type: local

                """);
        }

        WriteFile(run, new($"inputs/{FolderName(id + runId)}/{MetaFile.Name}")
        {
            Text = $"""
                destination_id: "{id}"
                destination_type: RUN
                source_id: "{id}"
                source_type: DATASET
                tags:
                  {MlflowTags.DataContext}: {MlflowTags.Evaluation}

                """,
        });
    }

    [SuppressMessage("Security", "CA5351", Justification = "MLflow names these folders so; nothing is protected by the hash.")]
    private static string FolderName(string text) => Convert.ToHexStringLower(MD5.HashData(Encoding.UTF8.GetBytes(text)));

    private static byte[] Terminated(string path) => Encoding.UTF8.GetBytes(path + '\0');

    [DllImport("libc", EntryPoint = "link")]
    private static extern int Link(byte[] existing, byte[] created);
}

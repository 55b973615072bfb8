using BciPipeline.Tracking.Runs;

namespace BciPipeline.Tracking.Local;

/// <summary>Reads back what <see cref="RunWriter"/> wrote. A model's files are among the run's files.</summary>
internal static class RunReader
{
    /// <summary>Null for a run that the user has deleted.</summary>
    public static TrackedRun? Read(string folder)
    {
        var meta = File.Exists(Path.Combine(folder, MetaFile.Name)) ? MetaFile.Read(folder) : null;
        if (meta is null || meta["lifecycle_stage"] != "active")
        {
            return null;
        }

        var run = new TrackedRun(meta["run_name"], long.Parse(meta["start_time"]))
        {
            Id = Path.GetFileName(folder),
            Status = (RunStatus)int.Parse(meta["status"]),
            EndTime = meta.TryGetValue("end_time", out var end) ? long.Parse(end) : null,
        };
        foreach (var (key, path) in Files(folder, "params"))
        {
            run.Parameters[key] = File.ReadAllText(path);
        }

        foreach (var (key, path) in Files(folder, "tags").Where(
            tag => tag.Key is not (MlflowTags.RunName or MlflowTags.ParentRunId)))
        {
            run.Tags[key] = File.ReadAllText(path);
        }

        run.Metrics.AddRange(
            from file in Files(folder, "metrics")
            from line in File.ReadLines(file.Path)
            let fields = line.Split(' ')
            select new Metric(file.Key, double.Parse(fields[1]), long.Parse(fields[2])));
        run.Files.AddRange(Files(folder, "artifacts").Select(file => new TrackedFile(file.Key) { Source = file.Path }));
        run.Datasets.AddRange(
            from input in Files(folder, "inputs")
            let id = MetaFile.Read(Path.GetDirectoryName(input.Path)!)["source_id"]
            let dataset = MetaFile.Read(Path.Combine(folder, "..", "datasets", id))
            select new TrackedDataset(dataset["name"], dataset["digest"], dataset["source"], dataset["profile"]));
        return run;
    }

    /// <summary>In a fixed order, so that a delivery which resumes cuts the run into the same batches.</summary>
    private static IEnumerable<(string Key, string Path)> Files(string run, string kind)
    {
        var folder = Path.Combine(run, kind);
        return Directory.Exists(folder)
            ? Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
                .Where(path => !Path.GetFileName(path).StartsWith('.'))
                .Order(StringComparer.Ordinal)
                .Select(path => (Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/'), path))
            : [];
    }
}

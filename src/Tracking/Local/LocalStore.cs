using BciPipeline.Common;
using BciPipeline.Tracking.Runs;

namespace BciPipeline.Tracking.Local;

/// <summary>
/// A folder in the layout of MLflow's file store. Every study is written here first; a server gets it from here.
/// </summary>
public sealed class LocalStore(string root)
{
    public string Root { get; } = Path.TrimEndingDirectorySeparator(Path.GetFullPath(root));

    /// <summary>MLflow lists the runs of a store that lies in a folder named "artifacts", but cannot open them.</summary>
    public bool IsViewable => !Root.Split(Path.DirectorySeparatorChar).Contains("artifacts");

    /// <summary>The shell command that shows the store in a browser.</summary>
    public string ViewCommand => $"MLFLOW_ALLOW_FILE_STORE=true mlflow ui --backend-store-uri {ShellWord(Root)}";

    /// <summary>A path as one word of a command that the user may paste into a shell.</summary>
    public static string ShellWord(string path) =>
        path.All(c => char.IsLetterOrDigit(c) || c is '/' or '.' or '_' or '-') ? path : $"'{path.Replace("'", @"'\''")}'";

    /// <summary>Writes a study as it is now. Saving it again adds what it has gained, and its new status.</summary>
    public StoredStudy Save(TrackedStudy study)
    {
        var experiment = ExperimentFolder(study.Experiment, study.Parent.StartTime);
        var stored = new StoredStudy(Path.Combine(experiment, study.Parent.Id));
        var writer = new RunWriter(experiment);
        Parallel.ForEach(study.Children, child => writer.Write(child, study.Parent.Id));
        stored.WriteIndex(study);
        writer.Write(study.Parent, parentId: null);
        return stored;
    }

    /// <summary>The studies in the store, oldest first. Runs that other programs wrote are not among them.</summary>
    public IReadOnlyList<StoredStudy> Studies() =>
    [
        .. Experiments().SelectMany(Directory.EnumerateDirectories)
            .Select(folder => new StoredStudy(folder))
            .Where(study => File.Exists(study.IndexFile) && File.Exists(Path.Combine(study.Folder, MetaFile.Name)))
            .OrderBy(study => File.GetLastWriteTimeUtc(study.IndexFile)),
    ];

    private IEnumerable<string> Experiments() => Directory.Exists(Root)
        ? Directory.EnumerateDirectories(Root).Where(folder => File.Exists(Path.Combine(folder, MetaFile.Name)))
        : [];

    private string ExperimentFolder(string name, long time)
    {
        // The id follows from the name, so that processes which start together agree on it. A deleted experiment keeps its id.
        var number = 100_000_000_000_000_000 + TrackingKey.Hash(name) % 800_000_000_000_000_000;
        while (Directory.Exists(Path.Combine(Root, ".trash", number.ToString())))
        {
            number++;
        }

        var folder = Path.Combine(Root, number.ToString());
        return File.Exists(Path.Combine(folder, MetaFile.Name)) ? folder : FindOrCreate(name, folder, time);
    }

    private string FindOrCreate(string name, string folder, long time)
    {
        if (Experiments().FirstOrDefault(other => MetaFile.Read(other).GetValueOrDefault("name") == name) is { } existing)
        {
            return existing;
        }

        AtomicFile.WriteText(Path.Combine(folder, MetaFile.Name), $"""
            artifact_location: {Quoting.Quote(MetaFile.Uri(folder))}
            creation_time: {time}
            experiment_id: "{Path.GetFileName(folder)}"
            last_update_time: {time}
            lifecycle_stage: active
            name: {Quoting.Quote(name)}

            """);
        return folder;
    }
}

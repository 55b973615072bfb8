using System.Diagnostics;
using BciPipeline.Common;

namespace BciPipeline.Engine.Artifacts;

/// <summary>
/// The artifacts of a workspace, each in <c>artifacts/STAGE/ID</c>. One appears and disappears by a single rename, so
/// any number of processes may share the store and may be killed at any moment.
/// </summary>
public sealed class ArtifactStore(string workspace)
{
    public string Root { get; } = Path.Combine(workspace, "artifacts");

    /// <summary>Holds artifacts that are being written or removed.</summary>
    public string Scratch { get; } = Path.Combine(workspace, "scratch");

    public string FolderOf(Recipe recipe) => Path.Combine(Root, recipe.Stage, recipe.Id);

    /// <summary>The artifact in <paramref name="folder"/>, or null if it has no intact record.</summary>
    public static Artifact? Open(string folder)
    {
        var path = Path.Combine(folder, ArtifactRecord.FileName);
        return File.Exists(path) && ArtifactRecord.Parse(File.ReadAllBytes(path), path) is { } record
            && record.Recipe.Id == Path.GetFileName(folder)
            && record.Recipe.Stage == Path.GetFileName(Path.GetDirectoryName(folder))
            ? new Artifact(folder, record, justWritten: false)
            : null;
    }

    /// <summary>The folders of all artifacts, the damaged ones too.</summary>
    public IEnumerable<string> Folders() => Directory.Exists(Root)
        ? Directory.GetDirectories(Root).SelectMany(Directory.GetDirectories).Order(StringComparer.Ordinal)
        : [];

    public IEnumerable<Artifact> All() => Folders().Select(Open).OfType<Artifact>();

    public Artifact Write(Recipe recipe, Action<ArtifactWriter> write) => Publish(recipe, folder =>
    {
        var started = Stopwatch.GetTimestamp();
        var writer = new ArtifactWriter(folder);
        write(writer);
        var files = Directory.GetFiles(folder).Order(StringComparer.Ordinal)
            .Select(path => new StoredFile(Path.GetFileName(path), new FileInfo(path).Length, Fingerprint.OfFile(path)));
        return new(recipe, [.. files], writer.Notices, Stopwatch.GetElapsedTime(started).TotalSeconds, Tool.Version);
    });

    public bool Holds(Recipe recipe) => Open(FolderOf(recipe)) is { } artifact && artifact.FindEvidentDamage() is null;

    /// <summary>Copies an artifact from another store, in place of any damaged one.</summary>
    public Artifact Import(Artifact artifact) => Publish(artifact.Record.Recipe, folder =>
    {
        Remove(FolderOf(artifact.Record.Recipe));
        foreach (var file in artifact.Record.Files)
        {
            File.Copy(artifact.PathOf(file.Name), Path.Combine(folder, file.Name));
        }

        return artifact.Record;
    });

    public void Remove(string folder)
    {
        var doomed = NewScratchPath();
        try
        {
            Directory.Move(folder, doomed);
        }
        catch (IOException) when (!Directory.Exists(folder))
        {
            return;
        }

        Directory.Delete(doomed, recursive: true);
    }

    private Artifact Publish(Recipe recipe, Func<string, ArtifactRecord> fill)
    {
        var (draft, final) = (Directory.CreateDirectory(NewScratchPath()).FullName, FolderOf(recipe));
        try
        {
            var record = fill(draft);
            NewFile.Write(Path.Combine(draft, ArtifactRecord.FileName), record.ToBytes());
            Directory.CreateDirectory(Path.GetDirectoryName(final)!);
            Directory.Move(draft, final);
            return new(final, record, justWritten: true);
        }
        catch (IOException) when (Open(final) is { } rival)
        {
            // Another process made the same artifact first.
            return rival;
        }
        finally
        {
            if (Directory.Exists(draft))
            {
                Directory.Delete(draft, recursive: true);
            }
        }
    }

    private string NewScratchPath() => Path.Combine(Directory.CreateDirectory(Scratch).FullName, Guid.NewGuid().ToString("N"));
}

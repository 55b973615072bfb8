using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using BciPipeline.Formats.Npy;

namespace BciPipeline.Engine.Artifacts;

/// <summary>A stored result. Each file is checked against its hash before it is first read.</summary>
public sealed class Artifact
{
    private readonly ConcurrentDictionary<string, bool> _intact = [];
    private readonly bool _justWritten;

    internal Artifact(string folder, ArtifactRecord record, bool justWritten) =>
        (Folder, Record, _justWritten) = (folder, record, justWritten);

    public string Folder { get; }

    public ArtifactRecord Record { get; }

    public string Id => Record.Recipe.Id;

    public long Size => Record.Files.Sum(file => file.Size);

    public bool Has(string fileName) => Record.Files.Any(file => file.Name == fileName);

    /// <exception cref="DamagedArtifactException">The file is not as it was written.</exception>
    public string PathOf(string fileName)
    {
        var file = Record.Files.FirstOrDefault(file => file.Name == fileName)
            ?? throw new InvalidOperationException($"The artifact {Record.Recipe} holds no {fileName}.");
        return IsIntact(file) ? Path.Combine(Folder, fileName) : throw new DamagedArtifactException(this, fileName);
    }

    /// <summary>Reads <c>name.npy</c> whole.</summary>
    public NpyArray<T> ReadArray<T>(string name)
        where T : unmanaged => NpyFile.Read<T>(PathOf(name + ".npy"));

    /// <summary>Opens <c>name.npy</c> to read parts of it.</summary>
    public NpyFile<T> OpenArray<T>(string name)
        where T : unmanaged => NpyFile.Open<T>(PathOf(name + ".npy"));

    /// <summary>Reads <c>name.json</c>.</summary>
    public JsonNode ReadJson(string name) => JsonNode.Parse(File.ReadAllBytes(PathOf(name + ".json")))!;

    /// <summary>The first file that is missing or not as it was written, if any.</summary>
    public string? FindDamage() => Record.Files.FirstOrDefault(file => !IsIntact(file))?.Name;

    /// <summary>Like <see cref="FindDamage"/>, but hashes only the files that were touched after the artifact was complete.</summary>
    internal string? FindEvidentDamage()
    {
        var completed = File.GetLastWriteTimeUtc(Path.Combine(Folder, ArtifactRecord.FileName));
        return Record.Files.FirstOrDefault(file =>
        {
            var info = new FileInfo(Path.Combine(Folder, file.Name));
            return !info.Exists || info.Length != file.Size || (info.LastWriteTimeUtc > completed && !IsIntact(file));
        })?.Name;
    }

    private bool IsIntact(StoredFile file) => _justWritten || _intact.GetOrAdd(file.Name, name =>
    {
        var path = Path.Combine(Folder, name);
        return File.Exists(path) && Fingerprint.OfFile(path) == file.Hash;
    });
}

public sealed class DamagedArtifactException(Artifact artifact, string fileName)
    : Exception($"{Path.Combine(artifact.Folder, fileName)} is missing or not as it was written.")
{
    public Artifact Artifact => artifact;
}

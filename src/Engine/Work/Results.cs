using System.Collections.Concurrent;
using BciPipeline.Engine.Artifacts;

namespace BciPipeline.Engine.Work;

/// <summary>The artifacts that exist for a study's units, and the values read from them so far.</summary>
public sealed class Results
{
    private readonly ConcurrentDictionary<Unit, Artifact> _artifacts = [];
    private readonly ConcurrentDictionary<Unit, Lazy<object>> _values = [];
    private readonly ConcurrentDictionary<Unit, string> _damage = [];

    /// <summary>The units whose stored artifact cannot be used, each with the file at fault.</summary>
    public IReadOnlyDictionary<Unit, string> Damage => _damage;

    /// <summary>Looks for the artifacts of <paramref name="units"/>. Changes nothing in the store.</summary>
    public static Results Find(ArtifactStore store, IReadOnlyList<Unit> units, int jobs)
    {
        var results = new Results();
        Workers.ForEach(units, jobs, unit => results.Look(store, unit));
        return results;
    }

    public bool Has(Unit unit) => _artifacts.ContainsKey(unit);

    public Artifact ArtifactOf(Unit unit) => _artifacts[unit];

    public T Read<T>(Unit<T> unit)
        where T : class => (T)_values.GetOrAdd(unit, _ => new(() => unit.Kind.Read(ArtifactOf(unit)))).Value;

    public IEnumerable<Notice> NoticesOf(IEnumerable<Unit> units) =>
        units.Where(Has).SelectMany(unit => ArtifactOf(unit).Record.Notices.Select(text => new Notice(text, unit.Name)));

    /// <summary>Forgets a damaged artifact, so that the next execution makes it again.</summary>
    public Unit Reject(DamagedArtifactException damage)
    {
        var unit = _artifacts.Keys.Concat(_damage.Keys).First(unit => unit.Id == damage.Artifact.Id);
        _damage[unit] = damage.Message;
        _artifacts.TryRemove(unit, out _);
        Release(unit);
        return unit;
    }

    internal void Look(ArtifactStore store, Unit unit)
    {
        var folder = store.FolderOf(unit.Recipe);
        if (!Directory.Exists(folder))
        {
            return;
        }

        var artifact = ArtifactStore.Open(folder);
        if ((artifact is null ? ArtifactRecord.FileName : artifact.FindEvidentDamage()) is { } file)
        {
            _damage[unit] = $"{Path.Combine(folder, file)} is missing or not as it was written.";
        }
        else
        {
            Add(unit, artifact!);
        }
    }

    internal void Add(Unit unit, Artifact artifact)
    {
        _artifacts[unit] = artifact;
        _damage.TryRemove(unit, out _);
    }

    /// <summary>Frees the memory of a value that no waiting unit reads.</summary>
    internal void Release(Unit unit) => _values.TryRemove(unit, out _);
}

using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Manifests;

namespace BciPipeline.Engine.Work;

/// <summary>The units of a study. Building it runs nothing, yet fixes the id of every artifact.</summary>
public sealed class WorkGraph
{
    private readonly Dictionary<string, Unit> _byId = [];
    private readonly List<Unit> _units = [];
    private readonly List<Notice> _notices = [];

    /// <summary>Every unit, after all of its inputs.</summary>
    public IReadOnlyList<Unit> Units => _units;

    /// <summary>What planning had to tell the user.</summary>
    public IReadOnlyList<Notice> Notices => _notices;

    /// <summary>Adds a unit, or gives the equal one that is already there, so that methods share work without knowing it.</summary>
    /// <param name="name">The subject or fold.</param>
    /// <param name="settings">With the name and the inputs, all that <paramref name="work"/> may depend on.</param>
    /// <param name="memory">Roughly how many bytes the work needs, if they are many.</param>
    public Unit<T> Add<T>(
        ArtifactKind<T> kind, string name, Settings settings, IReadOnlyList<Unit> inputs, Action<UnitContext> work, long memory = 0)
        where T : class
    {
        var recipe = new Recipe(kind.Stage, kind.Name, kind.CodeVersion, name, settings.ToJson(), [.. inputs.Select(input => input.Id)]);
        if (!_byId.TryGetValue(recipe.Id, out var unit))
        {
            unit = _byId[recipe.Id] = new Unit<T>(kind, recipe, settings, inputs, work, memory);
            _units.Add(unit);
        }

        return (Unit<T>)unit;
    }

    /// <summary>Tells the user something. Equal texts are shown once, with all that they are <paramref name="about"/>.</summary>
    public void Notice(string text, string about = "") => _notices.Add(new(text, about));

    /// <summary><paramref name="targets"/> and all that they are made from, each after its inputs.</summary>
    public IReadOnlyList<Unit> WithAncestors(IEnumerable<Unit> targets)
    {
        var wanted = targets.ToHashSet();
        for (var i = _units.Count - 1; i >= 0; i--)
        {
            if (wanted.Contains(_units[i]))
            {
                wanted.UnionWith(_units[i].Inputs);
            }
        }

        return _units.FindAll(wanted.Contains);
    }
}

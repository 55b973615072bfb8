using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Manifests;

namespace BciPipeline.Engine.Work;

/// <summary>A kind of artifact, and how to read one.</summary>
/// <param name="CodeVersion">Raise it whenever a change to the code alters what such an artifact holds.</param>
public sealed record ArtifactKind<T>(string Stage, string Name, int CodeVersion, Func<Artifact, T> Read);

/// <summary>A piece of work that makes one artifact from its settings and its inputs, and from nothing else.</summary>
public abstract class Unit
{
    private protected Unit(Recipe recipe, Settings settings, IReadOnlyList<Unit> inputs, Action<UnitContext> work, long memory) =>
        (Recipe, Settings, Inputs, Work, Memory) = (recipe, settings, inputs, work, memory);

    public Recipe Recipe { get; }

    public string Id => Recipe.Id;

    public string Stage => Recipe.Stage;

    /// <summary>The subject or fold.</summary>
    public string Name => Recipe.Name;

    public Settings Settings { get; }

    public IReadOnlyList<Unit> Inputs { get; }

    /// <summary>Roughly how many bytes the work needs; 0 if they are few.</summary>
    public long Memory { get; }

    internal Action<UnitContext> Work { get; }

    public override string ToString() => Recipe.ToString();
}

/// <summary>A unit whose artifact reads as a <typeparamref name="T"/>.</summary>
public sealed class Unit<T> : Unit
    where T : class
{
    internal Unit(ArtifactKind<T> kind, Recipe recipe, Settings settings, IReadOnlyList<Unit> inputs, Action<UnitContext> work, long memory)
        : base(recipe, settings, inputs, work, memory) => Kind = kind;

    internal ArtifactKind<T> Kind { get; }
}

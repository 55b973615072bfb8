using BciPipeline.Engine;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Ingest;

namespace BciPipeline.Stages.Studies;

/// <summary>A checked study: what is compared, on what, and the units that do it.</summary>
public sealed record StudyPlan(
    string Name, Manifest Manifest, Workspace Workspace, WorkGraph Graph, Cohort Cohort, IReadOnlyList<Method> Methods)
{
    /// <summary>Where to read study-wide settings, which are the same at every point of the grid.</summary>
    public Settings Settings => Manifest.Points[0];

    /// <summary>The methods of the manifest, before --methods picks from them.</summary>
    public IReadOnlyList<Method> AllMethods { get; init; } = Methods;

    /// <summary>Whether --set may have changed which methods the manifest has.</summary>
    public bool HasOverrides { get; init; }

    /// <summary>Whether the user lets the manifest start programs.</summary>
    public bool AllowCommands { get; init; }
}

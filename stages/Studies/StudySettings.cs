using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics;

namespace BciPipeline.Stages.Studies;

/// <summary>The keys at the top of a manifest.</summary>
public static class StudySettings
{
    public static Setting<string> Name { get; } =
        new("name", ValueKind.Text, "The study's name in reports and tracking; by default, the manifest's.") { StudyWide = true };

    public static Setting<string> Description { get; } =
        new("description", ValueKind.Text, "A sentence or two for the report and the tracked run.") { StudyWide = true };

    public static Setting<int> Seed { get; } = new("seed", ValueKind.Integer(), 0, "Decides every random draw.");

    public static IReadOnlyList<Setting> All { get; } = [Name, Description, Seed];

    /// <summary>A unit's own random numbers, which depend on the seed, the unit's name and <paramref name="purpose"/> alone.</summary>
    public static RandomStream Random(this UnitContext context, string purpose) =>
        new(context.Settings.Get(Seed), $"{context.Name}/{purpose}");
}

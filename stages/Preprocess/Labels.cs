using BciPipeline.Common;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Work;

namespace BciPipeline.Stages.Preprocess;

/// <summary>The classes of one subject's <see cref="Trials"/>. Kept apart, so that lineage shows which units saw them.</summary>
/// <param name="Values">For each trial, an index into <paramref name="Classes"/>.</param>
public sealed record Labels(IReadOnlyList<string> Classes, int[] Values)
{
    public static ArtifactKind<Labels> Kind { get; } = new(StageNames.Preprocess, "labels", 1, Read);

    internal void Write(ArtifactWriter output)
    {
        output.WriteJson("classes", Classes.ToJsonArray());
        output.WriteArray<int>("labels", Values);
    }

    private static Labels Read(Artifact artifact) =>
        new(artifact.ReadJson("classes").ToTexts(), artifact.ReadArray<int>("labels").Values);
}

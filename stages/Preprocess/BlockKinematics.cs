using BciPipeline.Decoding.Trajectory;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Stages.Preprocess;

/// <summary>What the target did in one block. Kept apart from the signals, so that lineage shows which units saw it.</summary>
/// <param name="Known">The trials that have no gap, each by its index in the block and with its samples × 6.</param>
public sealed record BlockKinematics(IReadOnlyList<(int Trial, Matrix Values)> Known)
{
    public static ArtifactKind<BlockKinematics> Kind { get; } = new(StageNames.Preprocess, "kinematics", 1, Read);

    internal void Write(ArtifactWriter output)
    {
        output.WriteArray<int>("trials", [.. Known.Select(each => each.Trial)]);
        var values = Matrix.Stack([.. Known.Select(each => each.Values)]).Values;
        output.WriteArray<double>("kinematics", values, Known.Count, Known[0].Values.Rows, Kinematics.Count);
    }

    private static BlockKinematics Read(Artifact artifact) =>
        new([.. artifact.ReadArray<int>("trials").Values.Zip(artifact.ReadMatrices("kinematics"))]);
}

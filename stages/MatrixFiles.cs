using BciPipeline.Engine.Artifacts;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Stages;

/// <summary>Matrices as <c>.npy</c> files of an artifact.</summary>
internal static class MatrixFiles
{
    public static void WriteMatrix(this ArtifactWriter output, string name, Matrix matrix) =>
        output.WriteArray<double>(name, matrix.Values, matrix.Rows, matrix.Columns);

    public static Matrix ReadMatrix(this Artifact artifact, string name)
    {
        var (values, shape) = artifact.ReadArray<double>(name);
        return new(shape[0], shape[1], values);
    }
}

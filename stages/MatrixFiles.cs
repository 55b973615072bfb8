using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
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

    /// <summary>The matrices of an array with three dimensions.</summary>
    public static Matrix[] ReadMatrices(this Artifact artifact, string name)
    {
        var (values, shape) = artifact.ReadArray<double>(name);
        return [.. values.Chunk(shape[1] * shape[2]).Select(part => new Matrix(shape[1], shape[2], part))];
    }

    /// <summary>The kind of an artifact that is one matrix, in a file named after it.</summary>
    public static ArtifactKind<Matrix> Kind(string stage, string name, int codeVersion) =>
        new(stage, name, codeVersion, artifact => artifact.ReadMatrix(name));

    /// <summary>Adds a unit of such a <see cref="Kind"/>.</summary>
    public static Unit<Matrix> AddMatrix(
        this WorkGraph graph, ArtifactKind<Matrix> kind, string name, Settings settings, IReadOnlyList<Unit> inputs,
        Func<UnitContext, Matrix> make) =>
        graph.Add(kind, name, settings, inputs, context => context.Output.WriteMatrix(kind.Name, make(context)));
}

using BciPipeline.Numerics.LinearAlgebra;
using Oracle = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace BciPipeline.Numerics.Tests.LinearAlgebra;

internal static class RandomMatrices
{
    public static Matrix Normal(this RandomStream random, int rows, int columns) =>
        new(rows, columns, [.. Enumerable.Range(0, rows * columns).Select(_ => random.NextNormal())]);

    public static Matrix PositiveDefinite(this RandomStream random, int size) => random.Normal((2 * size) + 2, size).Gram();

    public static Oracle ToMathNet(this Matrix a) => Oracle.Build.DenseOfRowMajor(a.Rows, a.Columns, a.Values);

    public static void AssertClose(Oracle expected, Matrix actual, double tolerance = 1e-11) =>
        Assert.InRange((expected - actual.ToMathNet()).FrobeniusNorm(), 0, tolerance * expected.FrobeniusNorm());

    public static void AssertClose(Matrix expected, Matrix actual, double tolerance = 1e-11) =>
        AssertClose(expected.ToMathNet(), actual, tolerance);
}

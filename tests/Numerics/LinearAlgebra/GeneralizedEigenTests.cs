using BciPipeline.Numerics.LinearAlgebra;
using static BciPipeline.Numerics.Tests.LinearAlgebra.RandomMatrices;

namespace BciPipeline.Numerics.Tests.LinearAlgebra;

public class GeneralizedEigenTests
{
    private readonly RandomStream _random = new(0, "pencils");

    [Theory]
    [InlineData(2)]
    [InlineData(6)]
    [InlineData(7)]
    [InlineData(22)]
    [InlineData(64)]
    public void Extremes_MatchMathNet(int size)
    {
        var pairs = Enumerable.Range(0, 5).Select(_ => (A: _random.PositiveDefinite(size), Other: _random.PositiveDefinite(size)))
            .ToList();
        foreach (var ((a, rest), vectors) in pairs.Zip(GeneralizedEigen.Extremes([.. pairs.Select(p => Pencil(p.A, p.Other))], 3)))
        {
            var all = (a + rest).ToMathNet().Solve(a.ToMathNet()).Evd().EigenValues.Select(v => v.Real).Order().ToArray();
            AssertSolves(a, a + rest, size <= 6 ? all : [.. all[..3], .. all[^3..]], vectors);
        }
    }

    [Fact]
    public void Extremes_AreIndependent_WhenEigenvaluesRepeatOrTheMatrixIsDiagonal()
    {
        double[] values = [0, 0, 0, 0.3, 0.5, 0.5, 0.6, 0.9, 0.9 + 1e-9, 1];
        var diagonal = new Matrix(10, 10);
        for (var i = 0; i < values.Length; i++)
        {
            diagonal[i, i] = values[i];
        }

        foreach (var mixing in new[] { Matrix.Identity(10), _random.PositiveDefinite(10) })
        {
            var (a, b) = (mixing.Congruence(diagonal), mixing.TimesTranspose(mixing));
            AssertSolves(a, b, [.. values[..3], .. values[^3..]], GeneralizedEigen.Extremes([Pencil(a, b - a)], 3)[0]);
        }
    }

    [Fact]
    public void Extremes_LieInTheRange_WhenThePencilIsSingular()
    {
        var (a, rest) = (_random.PositiveDefinite(9), _random.PositiveDefinite(9));
        var embedding = SymmetricEigen.Of(_random.Normal(9, 12).Gram()).Range().Transposed();
        var small = GeneralizedEigen.Extremes([Pencil(a, rest)], 3)[0];
        var large = GeneralizedEigen.Extremes([Pencil(embedding.Congruence(a), embedding.Congruence(rest))], 3)[0];
        AssertClose(embedding.Congruence(small.Gram()), large.Gram(), 1e-9);
    }

    [Fact]
    public void Extremes_DoNotDependOnTheirNeighbours()
    {
        var pencil = Pencil(_random.PositiveDefinite(16), _random.PositiveDefinite(16));
        var singular = Pencil(new Matrix(16, 16), _random.Normal(3, 16).Gram());
        Assert.Equal(
            GeneralizedEigen.Extremes([pencil], 3)[0].Values,
            GeneralizedEigen.Extremes([singular, pencil, singular], 3)[1].Values);
    }

    private static Pencil Pencil(Matrix a, Matrix rest) =>
        new(new Matrix(2, PackedSymmetric.Length(a.Rows), [.. PackedSymmetric.Pack(a), .. PackedSymmetric.Pack(rest)]), 0);

    /// <summary>The rows have unit length, are orthogonal under B, and satisfy A w = λ B w.</summary>
    private static void AssertSolves(Matrix a, Matrix b, double[] values, Matrix vectors)
    {
        Assert.Equal(values.Length, vectors.Rows);
        var (left, right, overlaps) = ((vectors * a).ToMathNet(), (vectors * b).ToMathNet(), vectors.Congruence(b));
        for (var k = 0; k < values.Length; k++)
        {
            Assert.Equal(1, vectors.ToMathNet().Row(k).L2Norm(), 1e-12);
            Assert.InRange((left.Row(k) - (values[k] * right.Row(k))).L2Norm(), 0, 1e-10 * b.FrobeniusNorm());
            Assert.All(Enumerable.Range(0, k), j => Assert.InRange(Math.Abs(overlaps[j, k]), 0, 1e-8 * overlaps[k, k]));
        }
    }
}

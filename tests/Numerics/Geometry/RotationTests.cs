using BciPipeline.Numerics.Geometry;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Numerics.Tests.Geometry;

public sealed class RotationTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void ForTwoPairs_NoSmallTurnDoesBetter(int seed)
    {
        var random = new RandomStream(seed, "rotation");
        Matrix Symmetric() => new Matrix(6, 3, [.. Enumerable.Range(0, 18).Select(_ => random.NextNormal())]).Gram();
        (Matrix From, Matrix To)[] pairs = [(Symmetric(), Symmetric()), (Symmetric(), Symmetric())];
        double Loss(Matrix rotation) => pairs.Sum(pair => Math.Pow((rotation.Congruence(pair.From) - pair.To).FrobeniusNorm(), 2));

        var found = Rotation.Fit(pairs);

        Assert.All([(0, 1), (1, 0), (0, 2), (2, 0), (1, 2), (2, 1)], plane =>
        {
            var (turn, (i, j), (sine, cosine)) = (Matrix.Identity(3), plane, Math.SinCos(0.01));
            (turn[i, i], turn[i, j], turn[j, i], turn[j, j]) = (cosine, sine, -sine, cosine);
            Assert.True(Loss(turn * found) > Loss(found));
        });
    }

    [Fact]
    public void ForOnePair_TheLossIsThatOfTheSortedEigenvalues()
    {
        var random = new RandomStream(0, "rotation");
        Matrix Symmetric() => new Matrix(30, 12, [.. Enumerable.Range(0, 360).Select(_ => random.NextNormal())]).Gram();
        var (from, to) = (Symmetric(), Symmetric());
        var least = Math.Sqrt(SymmetricEigen.ValuesOf(from).Zip(SymmetricEigen.ValuesOf(to), (a, b) => (a - b) * (a - b)).Sum());

        var found = Rotation.Fit([(from, to)]);

        Assert.Equal(least, (found.Congruence(from) - to).FrobeniusNorm(), tolerance: 1e-8);
        Assert.Equal(0, (found.Gram() - Matrix.Identity(12)).FrobeniusNorm(), tolerance: 1e-10);
    }
}

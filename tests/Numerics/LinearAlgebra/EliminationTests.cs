using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Numerics.Tests.LinearAlgebra;

public sealed class EliminationTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(64)]
    [InlineData(65)]
    [InlineData(150)]
    public void Solve_RecoversTheSolution_EvenWithAZeroInTheCorner(int size)
    {
        var random = new RandomStream(size, "elimination");
        Matrix Normal(int columns) =>
            new(size, columns, [.. Enumerable.Range(0, size * columns).Select(_ => random.NextNormal())]);
        var (a, x) = (Normal(size), Normal(5));
        a[0, 0] = 0;

        Assert.InRange((Elimination.Solve(a, a * x) - x).FrobeniusNorm(), 0, 1e-9);
    }

    [Fact]
    public void Solve_Throws_WhenSingular() =>
        Assert.Throws<ArithmeticException>(() => Elimination.Solve(new(2, 2, [1, 2, 2, 4]), Matrix.Identity(2)));
}

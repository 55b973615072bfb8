using BciPipeline.Numerics.Geometry;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Numerics.Tests.LinearAlgebra;
using static BciPipeline.Numerics.Tests.LinearAlgebra.RandomMatrices;

namespace BciPipeline.Numerics.Tests.Geometry;

public class RiemannTests
{
    private readonly RandomStream _random = new(0, "riemann");

    [Fact]
    public void Distance_HasItsClosedForm_AndSurvivesMixing()
    {
        var (a, b, mixing) =
            (new Matrix(2, 2, [1, 0, 0, 2]), new Matrix(2, 2, [Math.Exp(3), 0, 0, 2 * Math.Exp(-4)]), _random.Normal(5, 2));
        Assert.Equal(5, Riemann.Distance(a, b), 1e-12);
        Assert.Equal(5, Riemann.Distance(mixing.Congruence(b), mixing.Congruence(a)), 1e-9);
    }

    [Fact]
    public void Geodesic_DividesTheDistance_AndHalfwayIsTheMean()
    {
        var (a, b) = (_random.PositiveDefinite(7), _random.PositiveDefinite(7));
        var point = Riemann.Geodesic(a, b, 0.3);
        Assert.Equal(0.3 * Riemann.Distance(a, b), Riemann.Distance(a, point), 1e-10);
        Assert.Equal(0.7 * Riemann.Distance(a, b), Riemann.Distance(point, b), 1e-10);
        AssertClose(Riemann.Geodesic(a, b, 0.5), Riemann.Mean([a, b]), 1e-8);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Mean_CentresTheLogarithms_HoweverSpreadTheyAre(double spread)
    {
        var matrices = Enumerable.Range(0, 12).Select(_ => SymmetricEigen.Of(_random.PositiveDefinite(9)).Power(spread)).ToList();
        var whitener = SymmetricEigen.Of(Riemann.Mean(matrices)).InverseRoot();
        var sum = matrices.Select(c => SymmetricEigen.Of(whitener.Congruence(c)).Log()).Aggregate((a, b) => a + b);
        Assert.InRange(sum.FrobeniusNorm() / matrices.Count, 0, 1e-8);
    }

    [Fact]
    public void Mean_FollowsAMixing_IntoMoreDimensions()
    {
        var (matrices, mixing) = (Enumerable.Range(0, 6).Select(_ => _random.PositiveDefinite(5)).ToList(), _random.Normal(8, 5));
        AssertClose(mixing.Congruence(Riemann.Mean(matrices)), Riemann.Mean([.. matrices.Select(mixing.Congruence)]), 1e-8);
    }
}

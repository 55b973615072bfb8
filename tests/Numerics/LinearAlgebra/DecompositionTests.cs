using BciPipeline.Numerics.LinearAlgebra;
using static BciPipeline.Numerics.Tests.LinearAlgebra.RandomMatrices;

namespace BciPipeline.Numerics.Tests.LinearAlgebra;

public class DecompositionTests
{
    private readonly RandomStream _random = new(0, "decompositions");

    public static TheoryData<int> Sizes => [1, 2, 3, 6, 7, 8, 9, 17, 33, 64];

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Products_MatchMathNet(int size)
    {
        var (a, b, s) = (_random.Normal(size, 5), _random.Normal(size, 5), _random.PositiveDefinite(5));
        var (x, y) = (a.ToMathNet(), b.ToMathNet());
        AssertClose(x.Transpose() * y, a.TransposeTimes(b));
        AssertClose(x * y.Transpose(), a.TimesTranspose(b));
        AssertClose(x * s.ToMathNet() * x.Transpose(), a.Congruence(s));
        AssertClose((2 * x) - y, (2 * a) - b);
        AssertClose((x * y.Row(0)).ToColumnMatrix(), new Matrix(size, 1, a.Times(b.Row(0))));
        AssertClose((x.Transpose() * y.Column(0)).ToColumnMatrix(), new Matrix(5, 1, a.TransposeTimes(b.Transposed().Row(0))));
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Cholesky_MatchesMathNet(int size)
    {
        var (a, b) = (_random.PositiveDefinite(size), _random.Normal(size, 1));
        var cholesky = Cholesky.Of(a);
        AssertClose(a.ToMathNet().Cholesky().Factor, cholesky.Lower);
        AssertClose(a.ToMathNet().Solve(b.ToMathNet()), cholesky.Solve(b));
        AssertClose(a.ToMathNet().Solve(b.ToMathNet()), new Matrix(size, 1, cholesky.Solve(b.Values)));
        Assert.Null(Cholesky.TryOf(-1 * a));
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Eigenvalues_MatchMathNet(int size)
    {
        var a = _random.Normal(size, size);
        a += a.Transposed();
        var expected = a.ToMathNet().Evd(MathNet.Numerics.LinearAlgebra.Symmetricity.Symmetric).D.Diagonal().ToRowMatrix();
        AssertClose(expected, new Matrix(1, size, SymmetricEigen.Of(a).Values));
        AssertClose(expected, new Matrix(1, size, SymmetricEigen.ValuesOf(a)));
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Eigenvectors_RebuildTheMatrix_WhateverItsRankOrScale(int size)
    {
        var (full, ones) = (_random.PositiveDefinite(size), new Matrix(size, size, [.. Enumerable.Repeat(1.0, size * size)]));
        Matrix[] cases =
            [full, 1e-140 * full, 1e140 * full, ones, 0 * ones, Matrix.Identity(size), _random.Normal(2, size).Gram()];
        foreach (var a in cases)
        {
            var eigen = SymmetricEigen.Of(a);
            AssertClose(a, eigen.Map(value => value), 1e-13);
            AssertClose(Matrix.Identity(size), eigen.Vectors.Gram(), 1e-13);
        }
    }

    [Fact]
    public void Functions_ActWithinTheRange()
    {
        var a = _random.Normal(4, 9).Gram();
        var eigen = SymmetricEigen.Of(a);
        var projector = eigen.Range().Gram();
        Assert.Equal(4, eigen.Rank);
        AssertClose(a.ToMathNet().PseudoInverse(), eigen.PseudoInverse());
        AssertClose(a, eigen.Root() * eigen.Root());
        AssertClose(projector, eigen.InverseRoot().Congruence(a));
        AssertClose(a, projector * SymmetricEigen.Of(eigen.Log()).Exp());
    }

    [Fact]
    public void Eigen_Throws_WhenAValueIsNotFinite() =>
        Assert.Throws<ArithmeticException>(() => SymmetricEigen.Of(new Matrix(2, 2, [1, 0, double.NaN, 1])));
}

using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Numerics.Tests.LinearAlgebra;

namespace BciPipeline.Numerics.Tests.Kernels;

public class QuadraticFormsTests
{
    private readonly RandomStream _random = new(0, "forms");

    [Fact]
    public void Forms_MatchDoublePrecision_AtEveryWidthAndRank()
    {
        for (var size = 1; size <= 18; size++)
        {
            Matrix[] matrices = [_random.PositiveDefinite(size), _random.Normal(2, size).Gram(), new(size, size)];
            var vectors = _random.Normal(1 + _random.NextIndex(60), size);
            Check<Lanes128<float>>(matrices, vectors, 1e-4);
            Check<Lanes256<float>>(matrices, vectors, 1e-4);
            Check<Lanes512<float>>(matrices, vectors, 1e-4);
        }
    }

    [Fact]
    public void Forms_KeepThreeDigits_AlongADirectionAHundredMillionTimesWeaker()
    {
        var eigen = SymmetricEigen.Of(_random.PositiveDefinite(32));
        Check<Lanes128<float>>([eigen.Map(value => value == eigen.Values[0] ? 1e-8 : 1)], eigen.Vectors, 1e-3);
    }

    private static void Check<TLanes>(Matrix[] matrices, Matrix vectors, double tolerance)
        where TLanes : unmanaged, ILanes<TLanes, float>
    {
        var packed = new Matrix(
            matrices.Length, PackedSymmetric.Length(vectors.Columns), [.. matrices.SelectMany(m => PackedSymmetric.Pack(m))]);
        var actual = new float[matrices.Length * vectors.Rows];
        QuadraticForms.Evaluate<TLanes>([new QuadraticForms(packed)], vectors, actual);
        var expected = matrices.SelectMany(m => vectors.Congruence(m).ToMathNet().Diagonal());
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, tolerance * pair.First));
    }
}

using BciPipeline.Decoding.Covariances;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Stages.Evaluate.Sections;

namespace BciPipeline.Stages.Tests.Evaluate;

public class CspPatternsTests
{
    private const int Channels = 12;

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void ThePattern_IsTheMixingOfTheSource_ThatAClassSuppresses(int classes)
    {
        var random = new Random(classes);
        var fields = new Matrix(
            Channels, Channels, [.. Enumerable.Range(0, Channels * Channels).Select(_ => random.NextDouble() - 0.5)]);
        var sums = ClassSums.Empty(classes, Channels);
        for (var k = 0; k < classes; k++)
        {
            // Class k has k + 1 trials, in which source k has a quarter of its usual power.
            var powers = Matrix.Identity(Channels);
            powers[k, k] = 0.25;
            var packed = new double[PackedSymmetric.Length(Channels)];
            PackedSymmetric.Pack(fields.Transposed().Congruence(powers), packed);
            Enumerable.Range(0, k + 1).ToList().ForEach(_ => sums.Add(packed, k));
        }

        var set = CspPatterns.Of("", sums, ["a", "b", "c"]);

        Assert.Equal(6, set.Labels.Count);
        for (var k = 0; k < classes; k++)
        {
            var row = k * 6 / classes;
            var cosine = Vectors.Dot(set.Patterns.Row(row), fields.Row(k)) / Vectors.Norm(set.Patterns.Row(row)) / Vectors.Norm(
                fields.Row(k));
            Assert.Equal(1, Math.Abs(cosine), tolerance: 1e-8);
            Assert.Equal($"{"abc"[k]} -75%", set.Labels[row]);
        }
    }
}

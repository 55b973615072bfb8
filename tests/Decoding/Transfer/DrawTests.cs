using BciPipeline.Common;
using BciPipeline.Decoding.Transfer;
using BciPipeline.Numerics;

namespace BciPipeline.Decoding.Tests.Transfer;

public class DrawTests
{
    private static readonly int[] Labels = [0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0];

    [Theory]
    [InlineData(2, 2)]
    [InlineData(6, 4)]
    public void RandomDraws_StartWithEveryClass(int smallest, int head)
    {
        var draws = Draw.Random(Labels, 2, [0, smallest, 8], 50, new RandomStream(0, "draws"));
        Assert.Equal(50, draws.Length);
        Assert.All(draws, draw =>
        {
            Assert.Equal([0, 1], draw.Labels[..head].Distinct().Order());
            Assert.Equal(draw.Trials.Select(trial => Labels[trial]), draw.Labels);
            Assert.Equal(Enumerable.Range(0, 12), draw.Trials.Concat(draw.Rest(12)).Order());
        });
    }

    [Theory]
    [InlineData(2, 12, "leaves none to test")]
    [InlineData(2, 1, "cannot hold all 2 classes")]
    [InlineData(3, 4, "only 2 of the 3 classes")]
    public void ImpossibleDraws_AreRefused(int classes, int budget, string message) =>
        Assert.Contains(
            message, Assert.Throws<InputException>(() => Draw.Random(Labels, classes, [budget], 1, new(0, ""))).Message);
}

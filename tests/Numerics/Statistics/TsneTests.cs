using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Numerics.Statistics;

namespace BciPipeline.Numerics.Tests.Statistics;

public sealed class TsneTests
{
    [Fact]
    public void Affinities_HaveThePerplexity()
    {
        // On a circle every point has the same neighbourhood, so making the affinities symmetric changes nothing.
        var circle = new Matrix(40, 2, [.. Enumerable.Range(0, 80).Select(i => double.SinPi((i / 2 / 20.0) + (i % 2 * 0.5)))]);

        var shares = (40 * Tsne.Affinities(circle, perplexity: 7)).Row(3).ToArray().Where(share => share > 0).ToList();

        Assert.Equal(1, shares.Sum(), 1e-9);
        Assert.Equal(7, Math.Exp(-shares.Sum(share => share * Math.Log(share))), 1e-6);
    }

    [Fact]
    public void Embed_DivergesNoMoreThanScikitLearn_WhenThereAreNoClusters()
    {
        var random = new RandomStream(0, "cloud");
        var points = new Matrix(90, 200, [.. Enumerable.Range(0, 90 * 200).Select(_ => random.NextNormal())]);

        var ratio = Python.Evaluate<double>(
            """
            import numpy as np
            from scipy.spatial.distance import pdist, squareform
            from sklearn.manifold import TSNE
            points, p = np.reshape(data["points"], (90, -1)), squareform(np.reshape(data["p"], (90, 90)), checks=False)
            def divergence(places):
                w = 1 / (1 + pdist(places, "sqeuclidean"))
                return 2 * p @ np.log(2 * p * w.sum() / w)
            peer = TSNE(perplexity=20, method="exact", random_state=0).fit_transform(points)
            result = divergence(np.reshape(data["map"], (90, 2))) / divergence(peer)
            """,
            new { points = points.Values, p = Tsne.Affinities(points, 20).Values, map = Tsne.Embed(points, random, 20).Values });

        Assert.InRange(ratio, 0, 1.1);
    }

    [Theory]
    [InlineData(12)]
    [InlineData(90)]
    public void Embed_KeepsClustersTogether(int count)
    {
        var random = new RandomStream(0, "clusters");
        var points = new Matrix(
            count, 20, [.. Enumerable.Range(0, count * 20).Select(i => random.NextNormal() + (i % 20 == i / 20 % 3 ? 12 : 0))]);

        var map = Tsne.Embed(points, random);

        Assert.All(Enumerable.Range(0, count), i => Assert.Equal(
            i % 3, Enumerable.Range(0, count).Where(j => j != i)
                .MinBy(j => double.Hypot(map[i, 0] - map[j, 0], map[i, 1] - map[j, 1])) % 3));
    }
}

using System.Runtime.CompilerServices;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Numerics.Statistics;

/// <summary>Exact t-SNE (van der Maaten and Hinton 2008). Each step takes time in the square of the number of points.</summary>
public static class Tsne
{
    private const int Steps = 750, EarlySteps = 50;
    private const double Exaggeration = 4, LeastSpread = 1e-4;

    /// <summary>Places the rows of <paramref name="points"/> in the plane, n × 2, so that neighbours stay neighbours.</summary>
    /// <param name="perplexity">About how many neighbours a point has; a third of the others at most.</param>
    public static Matrix Embed(Matrix points, RandomStream random, double perplexity = 30)
    {
        var n = points.Rows;
        var affinities = Affinities(points, Math.Max(1, Math.Min(perplexity, (n - 1) / 3.0)));
        var map = new Matrix(n, 2, [.. Enumerable.Range(0, 2 * n).Select(_ => LeastSpread * random.NextNormal())]);
        var (velocity, rate) = (new double[2 * n], n / Exaggeration / 4);
        for (var step = 0; step < Steps; step++)
        {
            var early = step < EarlySteps;
            Vectors.Scale(early ? 0.5 : 0.8, velocity);
            Vectors.AddScaled(
                early ? -rate : -rate * Exaggeration, Gradient(affinities, map, early ? Exaggeration : 1), velocity);
            Vectors.AddScaled(1, velocity, map.Values);
            KeepOpen(map);
        }

        return map;
    }

    /// <summary>pᵢⱼ = (p(j|i) + p(i|j)) / 2n, where each p(·|i) is a Gaussian whose width gives it the perplexity.</summary>
    public static Matrix Affinities(Matrix points, double perplexity)
    {
        var (n, gram) = (points.Rows, points.TimesTranspose(points));
        var conditional = new Matrix(n, n);
        for (var i = 0; i < n; i++)
        {
            var others = Enumerable.Range(0, n).Where(j => j != i).ToArray();
            var distances = Array.ConvertAll(others, j => gram[i, i] + gram[j, j] - (2 * gram[i, j]));
            foreach (var (j, share) in others.Zip(Neighbourhood(distances, Math.Log(perplexity))))
            {
                conditional[i, j] = share / (2 * n);
            }
        }

        return conditional + conditional.Transposed();
    }

    /// <summary>Without clusters, the exaggeration draws all points together until rounding makes them one.</summary>
    private static void KeepOpen(Matrix map)
    {
        double[] ones = [.. Enumerable.Repeat(1.0, map.Rows)];
        map.AddOuter(-1.0 / map.Rows, ones, map.TransposeTimes(ones));
        Vectors.Scale(Math.Max(1, LeastSpread * Math.Sqrt(map.Rows) / map.FrobeniusNorm()), map.Values);
    }

    private static double[] Neighbourhood(double[] distances, double entropy)
    {
        var (nearest, reach) = (distances.Min(), Math.Max(distances.Max() - distances.Min(), 1e-200));
        var (shares, low, high) = (new double[distances.Length], -20.0, 40.0);
        for (var halving = 0; halving < 40; halving++)
        {
            var middle = (low + high) / 2;
            var precision = Math.Exp(middle) / reach;
            double sum = 0, energy = 0;
            for (var j = 0; j < shares.Length; j++)
            {
                sum += shares[j] = Math.Exp(-precision * (distances[j] - nearest));
                energy += shares[j] * precision * (distances[j] - nearest);
            }

            Vectors.Scale(1 / sum, shares);
            (low, high) = Math.Log(sum) + (energy / sum) > entropy ? (middle, high) : (low, middle);
        }

        return shares;
    }

    /// <summary>4 Σⱼ (pᵢⱼ − qᵢⱼ)·wᵢⱼ·(yᵢ − yⱼ), with wᵢⱼ = 1 / (1 + |yᵢ − yⱼ|²) and q = w / Σw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Gradient(Matrix affinities, Matrix map, double exaggeration)
    {
        var (pull, push, total) = (new double[2 * map.Rows], new double[2 * map.Rows], 0.0);
        for (var i = 0; i < map.Rows; i++)
        {
            for (var j = 0; j < map.Rows; j++)
            {
                var (dx, dy) = (map[i, 0] - map[j, 0], map[i, 1] - map[j, 1]);
                var w = i == j ? 0 : 1 / (1 + (dx * dx) + (dy * dy));
                total += w;
                pull[2 * i] += affinities[i, j] * w * dx;
                pull[(2 * i) + 1] += affinities[i, j] * w * dy;
                push[2 * i] += w * w * dx;
                push[(2 * i) + 1] += w * w * dy;
            }
        }

        Vectors.Combine(4 * exaggeration, pull, -4 / total, push, pull);
        return pull;
    }
}

using System.Numerics;
using System.Runtime.Intrinsics;
using BciPipeline.Networks.Kernels;
using BciPipeline.Networks.Layers;
using BciPipeline.Numerics.Kernels;

namespace BciPipeline.Networks.Tests;

/// <summary>
/// Every kernel against plain loops, at every vector width: the runtime emulates those that the processor lacks.
/// </summary>
public sealed class KernelTests
{
    private static readonly int[] Lengths = [1, 3, 4, 7, 8, 15, 16, 17, 31, 47, 48, 49, 64, 70, 128, 151];

    public static TheoryData<int> Widths => [128, 256, 512];

    [Theory]
    [MemberData(nameof(Widths))]
    public void Mixing_AndItsGradient_MatchPlainLoops(int width)
    {
        foreach (var (maps, channels, taps) in new[] { (1, 1, 1), (2, 5, 1), (4, 3, 1), (7, 2, 4), (9, 7, 2) })
        {
            foreach (var length in Lengths)
            {
                var (samples, depth) = (length + taps - 1, channels * taps);
                var x = Examples.Noise(channels * samples);
                var (w, g) = (Examples.Noise(maps * depth, "w"), Examples.Noise(maps * length, "g"));
                var (rows, mixed, dots) = (new RowSet(channels, samples, taps), new float[maps * length], w.ToArray());
                Kernels(width).Mix(new(w, maps, depth), x, rows, mixed);
                Kernels(width).AddDots(g, x, rows, dots);

                double Row(int j, int t) => x[(j / taps * samples) + (j % taps) + t];
                Check(mixed, i => Sum(depth, j => w[(i / length * depth) + j] * Row(j, i % length)));
                Check(dots, i => w[i] + Sum(length, t => g[(i / depth * length) + t] * Row(i % depth, t)));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void Filtering_AndItsGradient_MatchPlainLoops(int width)
    {
        foreach (var taps in new[] { 1, 4, 15, 16, 17, 25, 32, 33, 48, 101 })
        {
            foreach (var length in Lengths)
            {
                var (x, w, g) = (Examples.Noise(length), Examples.Noise(taps, "w"), Examples.Noise(length, "g"));
                var (signal, gradient) = (new PaddedRow(length, taps), new PaddedRow(length, taps));
                var (filtered, lags) = (new float[length], w.ToArray());
                signal.Load(x);
                gradient.Load(g);
                Kernels(width).Filter(w, 0.5f, signal.From(-taps / 2), filtered);
                Kernels(width).AddLags(gradient, signal, -taps / 2, lags);

                double Padded(int t) => x.ElementAtOrDefault(t - (taps / 2));
                Check(filtered, t => 0.5 + Sum(taps, k => w[k] * Padded(t + k)));
                Check(lags, k => w[k] + Sum(length, t => g[t] * Padded(t + k)));
            }
        }
    }

    [Theory]
    [InlineData(8, 8)]
    [InlineData(4, 4)]
    [InlineData(8, 3)]
    [InlineData(32, 2)]
    [InlineData(13, 13)]
    [InlineData(3, 7)]
    [InlineData(1, 2)]
    public void Pooling_AndItsGradient_MatchPlainLoops(int kernel, int stride)
    {
        var pooling = new Pooling(kernel, stride);
        foreach (var length in Lengths.Where(length => length >= kernel))
        {
            var (x, g) = (Examples.Noise(length), Examples.Noise(pooling.OutputLength(length), "g"));
            var (pooled, spread) = (new float[g.Length], Examples.Noise(length + Vector<float>.Count));
            pooling.Forward(x, pooled);
            pooling.Backward(g, spread);
            Check(pooled, j => Sum(kernel, k => x[(j * stride) + k]) / kernel);
            Check(spread, t => Sum(g.Length, j => t >= j * stride && t < (j * stride) + kernel ? g[j] : 0) / kernel);
        }
    }

    [Theory]
    [InlineData(40, 25, 12)]
    [InlineData(10, 25, 12)]
    [InlineData(33, 16, 7)]
    [InlineData(5, 2, 0)]
    public void LaggedMoments_GiveTheLagsMeansAndCovariance(int length, int taps, int lead)
    {
        float[] x = [.. Examples.Noise(3 * length).Select(value => value + 1)];
        var sums = new LaggedMoments(new(3, length), new(taps, lead)).Of(new(x)).ToArray();
        var (means, covariance) = (new double[taps], new double[taps * taps]);
        LaggedMoments.Centre([.. sums], x.Length, means, covariance);

        double Lag(int k, int i) => (i % length) + k - lead is var t && t >= 0 && t < length ? x[i + k - lead] : 0;
        Check([.. means.Select(mean => (float)mean)], k => Sum(x.Length, i => Lag(k, i)) / x.Length);
        Check(
            [.. covariance.Select(value => (float)value)],
            j => Sum(x.Length, i => (Lag(j / taps, i) - means[j / taps]) * (Lag(j % taps, i) - means[j % taps])) / x.Length);
    }

    [Fact]
    public void Elu_IsAccurate_AndKeepsNaN()
    {
        foreach (var x in Enumerable.Range(-3000, 3300).Select(i => i / 97f).Append(-1e30f).Append(-1e-20f))
        {
            var value = x > 0 ? x : x > -1e-10 ? x : Math.Exp(x) - 1;
            Assert.Equal(value, Elu.Value(new(x))[0], 1e-6 * Math.Abs(value));
            Assert.Equal(x > 0 ? 1 : Math.Exp(x), Elu.Slope(new(x))[0], 3e-7);
        }

        Assert.True(float.IsNaN(Elu.Value(new(float.NaN))[0]));
    }

    [Fact]
    public void HorizontalSums_AgreeWithThePortableOnes()
    {
        Vector128<float>[] v = [.. Enumerable.Range(0, 4).Select(i => Vector128.Create(1f, 2, 4, 8) * (i + 1))];
        Assert.Equal(Vector128.Create(15f, 30, 45, 60), Horizontal.Sums(v[0], v[1], v[2], v[3]));
        Assert.Equal(Vector128.Create(15f, 30, 45, 60), Horizontal.PortableSums(v[0], v[1], v[2], v[3]));
    }

    [Theory]
    [InlineData(0.25)]
    [InlineData(0.5)]
    public void Dropout_DropsItsShare_IndependentlyAcrossPositionsTrialsAndSeeds(double rate)
    {
        const int size = 40_001;
        var dropout = new Dropout(new(new(1, size), capacity: 0), rate);
        float[] Mask(ulong seed, int trial)
        {
            var mask = Enumerable.Repeat(1f, size).ToArray();
            dropout.Prepare(null!, Mode.Training(seed), 1, []);
            dropout.Apply(trial, mask, mask);
            return mask;
        }

        var first = Mask(1, 0);
        Assert.Equal(1, first.Average(), 0.02);
        Assert.Equal(rate, first.Average(value => value == 0 ? 1 : 0), 0.01);
        foreach (var other in new[] { first[1..], first[8..], Mask(1, 1), Mask(2, 0) })
        {
            Assert.Equal(rate * rate, first.Zip(other).Average(pair => pair is (0, 0) ? 1 : 0), 0.01);
        }
    }

    private static Products Kernels(int width) => width switch
    {
        128 => new Products<Lanes128<float>>(),
        256 => new Products<Lanes256<float>>(),
        _ => new Products<Lanes512<float>>(),
    };

    private static double Sum(int count, Func<int, double> term) => Enumerable.Range(0, count).Sum(term);

    private static void Check(float[] actual, Func<int, double> expected) =>
        Examples.AssertClose([.. Enumerable.Range(0, actual.Length).Select(expected)], actual, 1e-5);
}

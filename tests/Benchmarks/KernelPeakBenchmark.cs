using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using BciPipeline.Decoding.Covariances;
using BciPipeline.Numerics;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Benchmarks;

/// <summary>
/// The share of one core's measured multiply-add peak that the kernels of the covariance methods reach, at the sizes of the main
/// study. Only the operations that the textbook algorithm needs are counted (Golub and Van Loan 2013).
/// </summary>
internal sealed class KernelPeakBenchmark : IBenchmark
{
    private const int Channels = 64, Samples = 480, Trials = 720, Filters = 48, Cube = Channels * Channels * Channels;
    private const int PeakSteps = 200_000, PeakSums = 12;

    public IEnumerable<Row> Run(Bench bench)
    {
        var single = Vector512.IsHardwareAccelerated ? Peak<Lanes512<float>>()
            : Vector256.IsHardwareAccelerated ? Peak<Lanes256<float>>()
            : Peak<Lanes128<float>>();
        yield return new(
            "one core's peak: multiply-adds in registers, single precision (double is half)", $"{single / 1e9:F0} GFLOP/s");

        var random = new RandomStream(0, "kernels");
        float[] signal = [.. Enumerable.Range(0, 8 * Channels * Samples).Select(_ => (float)random.NextNormal())];
        var some = CovarianceSet.FromTrials(signal, Channels, Samples);
        QuadraticForms[] forms =
            [new(some.Packed.SelectRows([.. Enumerable.Range(0, Trials).Select(trial => trial % some.Count)]))];
        var (a, b, product, powers) = (some[0], some[1], new double[Channels * Channels], new float[Trials * Filters]);
        var filters = a.SelectRows([.. Enumerable.Range(0, Filters)]);
        Pencil[] pencils = [.. Enumerable.Range(0, 4).Select(i => new Pencil(some.Packed.SelectRows([2 * i, (2 * i) + 1]), 0))];
        MatrixView<float> Floats() => new(signal, Channels, Channels);

        yield return Share("CSP features of 720 trials through 48 filters, single precision", single,
            2.0 * Trials * Filters * PackedSymmetric.Length(Channels), () => QuadraticForms.Evaluate(forms, filters, powers));
        yield return Share(
            "64 × 64 matrix product, single precision", single, 2.0 * Cube, () => Gemm.Multiply(Floats(), Floats(), powers));
        yield return Share("64 × 64 matrix product", single / 2, 2.0 * Cube, () => Gemm.Multiply(a.View, b.View, product));
        yield return Share("covariances of 8 trials of 64 × 480", single / 2,
            2.0 * some.Count * Samples * PackedSymmetric.Length(Channels), () =>
                CovarianceSet.FromTrials(signal, Channels, Samples));
        yield return Share("CSP filters of four 64 × 64 pencils", single / 2,
            pencils.Length * 8.0 / 3 * Cube, () => GeneralizedEigen.Extremes(pencils, 3));
        yield return Share("64 × 64 symmetric eigenproblem", single / 2, 9.0 * Cube, () => SymmetricEigen.Of(a));
    }

    private static Row Share(string kernel, double peak, double operations, Action work)
    {
        var seconds = Fastest(work);
        return new($"kernel: {kernel}", Row.Time(seconds), Result: $"{100 * operations / seconds / peak:F0}% of peak");
    }

    /// <summary>The best call in half a second, since whatever disturbs a call only slows it.</summary>
    private static double Fastest(Action work)
    {
        var best = double.MaxValue;
        for (var clock = Stopwatch.StartNew(); clock.ElapsedMilliseconds < 500;)
        {
            var started = Stopwatch.GetTimestamp();
            work();
            best = Math.Min(best, (double)(Stopwatch.GetTimestamp() - started) / Stopwatch.Frequency);
        }

        return best;
    }

    private static double Peak<TLanes>()
        where TLanes : unmanaged, ILanes<TLanes, float> =>
        2.0 * PeakSteps * PeakSums * TLanes.Count / Fastest(() => MultiplyAdd(TLanes.Broadcast(1e-3f)));

    /// <summary>Twelve independent sums, which is enough to hide the latency of each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static TLanes MultiplyAdd<TLanes>(TLanes x)
        where TLanes : unmanaged, ILanes<TLanes, float>
    {
        TLanes a = x, b = a + x, c = b + x, d = c + x, e = d + x, f = e + x, g =
            f + x, h = g + x, i = h + x, j = i + x, k = j + x, l = k + x;
        for (var step = 0; step < PeakSteps; step++)
        {
            a.AddProduct(x, x);
            b.AddProduct(x, x);
            c.AddProduct(x, x);
            d.AddProduct(x, x);
            e.AddProduct(x, x);
            f.AddProduct(x, x);
            g.AddProduct(x, x);
            h.AddProduct(x, x);
            i.AddProduct(x, x);
            j.AddProduct(x, x);
            k.AddProduct(x, x);
            l.AddProduct(x, x);
        }

        return a + b + c + d + e + f + g + h + i + j + k + l;
    }
}

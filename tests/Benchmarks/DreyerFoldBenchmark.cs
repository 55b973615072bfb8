using System.Diagnostics;
using BciPipeline.Networks;
using BciPipeline.Networks.Training;

namespace BciPipeline.Benchmarks;

/// <summary>Trains BaseNet on noise the size of a Dreyer2023 fold: 78 source subjects of 80 trials, with checkpoints.</summary>
internal abstract class DreyerFoldBenchmark(int epochs)
{
    public IEnumerable<Row> Run(Bench bench)
    {
        // The memory is the whole process's, so what earlier benchmarks left is handed back first.
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        var (design, peak) = (NetworkBenchmark.Dreyer, 0L);
        var source = TrainingSet.Concat(Enumerable.Range(0, 78).Select(i => NetworkBenchmark.Noise(design, 80, $"{i}")));
        var run = new TrainingRun
        {
            Threads = Environment.ProcessorCount,
            Checkpoint = Path.Combine(bench.NewFolder(), "checkpoint"),
            OnEpoch = _ => peak = Math.Max(peak, Environment.WorkingSet),
        };
        var (clock, cpu) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
        Trainer.Train(Network.Create(design, new(0, "weights")), source, TrainingOptions.Cosine with { Epochs = epochs }, run);
        var times = $"{Row.Time(clock.Elapsed.TotalSeconds)}, {Row.Time((Environment.CpuUsage.TotalTime - cpu).TotalSeconds)}";
        var megabytes = 1e-6 * sizeof(float) * source.Count * design.Channels * design.Samples;
        var name = $"BaseNet, {epochs} epochs of generated data the size of a Dreyer2023 fold";
        yield return new($"{name}: time, CPU time", times);
        yield return Row.Memory($"{name}: memory", peak / 1e6, atMost: (1.5 * megabytes) + 300);
    }
}

internal sealed class TrainingMemoryBenchmark() : DreyerFoldBenchmark(epochs: 2), IBenchmark;

internal sealed class LongFoldBenchmark() : DreyerFoldBenchmark(epochs: 100), IBenchmark;

using System.Diagnostics;
using System.Text.Json;
using BciPipeline.Networks;
using BciPipeline.Networks.Training;
using BciPipeline.Numerics;

namespace BciPipeline.Benchmarks;

/// <summary>Training and single windows against PyTorch, on noise. The peers time a step, and an epoch is ten of them.</summary>
internal sealed class NetworkBenchmark : IBenchmark
{
    private const int Steps = 10;

    /// <summary>Without these, PyTorch loses most of its time to page faults.</summary>
    private static readonly (string, string)[] Allocator = [("MALLOC_MMAP_MAX_", "0"), ("MALLOC_TRIM_THRESHOLD_", "8000000000")];

    public static NetworkDesign Dreyer { get; } = new("BaseNet", Channels: 27, Samples: 1216, Rate: 256, Classes: 2, new(1, 16));

    private static NetworkDesign OneWindow => Dreyer with { Samples = Dreyer.WindowSamples };

    public static TrainingSet Noise(NetworkDesign design, int trials, string name = "noise")
    {
        var (random, values) = (new RandomStream(0, name), new float[trials * design.Channels * design.Samples]);
        foreach (ref var value in values.AsSpan())
        {
            value = (float)random.NextUniform(-1, 1);
        }

        return new TrialSet(values, design.Channels, design.Samples).Labelled(Enumerable.Range(0, trials).Select(i => i % 2));
    }

    public IEnumerable<Row> Run(Bench bench)
    {
        var cores = Environment.ProcessorCount;
        var peer = Peer(Bench.Shared("peers/basenet_torch.py"));
        var (ours, theirs) = (Epoch(Dreyer, Steps * 64, 64, cores), Steps * peer["training_step_ms"] / 1000);
        var alone = Epoch(Dreyer, Steps * 64, 64, threads: 1);
        yield return Row.Faster("BaseNet epoch, 640 × 27 × 1216, batch 64", ours, theirs, atLeast: 20);
        yield return new("the same, ours on one thread", Row.Time(alone), Row.Time(theirs), $"{theirs / alone:F1}× faster");

        var steps = Peer(Repository.File("tests/Benchmarks/peers/networks_torch.py"), "64", "480", "160", "32");
        foreach (var (name, target) in new[] { ("EEGNet", 10), ("ShallowCNN", 5) })
        {
            var seconds = Epoch(new(name, Channels: 64, Samples: 480, Rate: 160, Classes: 2), Steps * 32, 32, cores);
            yield return Row.Faster($"{name} epoch, 320 × 64 × 480, batch 32", seconds, Steps * steps[name], target);
        }

        var separately = Epoch(OneWindow, 64 * Dreyer.WindowsIn(Dreyer.Samples), 64, threads: 1);
        yield return Row.Faster("64 trials, jointly against window by window", alone / Steps, separately, atLeast: 10);

        foreach (var row in Windows(peer["window_ms"] / 1000))
        {
            yield return row;
        }
    }

    private static IEnumerable<Row> Windows(double peerSeconds)
    {
        var network = Network.Create(Dreyer, new(0, "weights"));
        var windows = Noise(OneWindow, 200).Trials;
        var (predictor, probabilities) = (new Predictor(network), new float[2]);
        var (times, bytes) = Latencies(index => predictor.Predict(windows[index % windows.Count], probabilities));
        yield return Row.Faster("one window through BaseNet", times[times.Length / 2], peerSeconds, atLeast: 10);
        yield return new("one window through BaseNet: allocation", $"{bytes} B", Target: "0 B", Met: bytes == 0);
    }

    /// <summary>The sorted seconds of 2000 calls, and the bytes that they allocated, after a second to warm up.</summary>
    private static (double[] Seconds, long Bytes) Latencies(Action<int> decode)
    {
        for (var (clock, index) = (Stopwatch.StartNew(), 0); clock.Elapsed.TotalSeconds < 1; index++)
        {
            decode(index);
        }

        var seconds = new double[2000];
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var index = 0; index < seconds.Length; index++)
        {
            var started = Stopwatch.GetTimestamp();
            decode(index);
            seconds[index] = Stopwatch.GetElapsedTime(started).TotalSeconds;
        }

        var bytes = GC.GetAllocatedBytesForCurrentThread() - before;
        return ([.. seconds.Order()], bytes);
    }

    /// <summary>The median of five epochs, after two that compile the code and measure the trials.</summary>
    private static double Epoch(NetworkDesign design, int trials, int batch, int threads)
    {
        var (clock, ends) = (Stopwatch.StartNew(), new List<double>());
        var run = new TrainingRun { Threads = threads, OnEpoch = _ => ends.Add(clock.Elapsed.TotalSeconds) };
        var options = new TrainingOptions { Epochs = 7, BatchSize = batch };
        Trainer.Train(Network.Create(design, new(0, "weights")), Noise(design, trials), options, run);
        return ends.Zip(ends.Skip(1), (start, end) => end - start).Skip(1).Order().ElementAt(2);
    }

    private static Dictionary<string, double> Peer(string script, params string[] arguments) =>
        JsonSerializer.Deserialize<Dictionary<string, double>>(Bench.Python(script, arguments, Allocator).Output)!;
}

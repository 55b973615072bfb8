namespace BciPipeline.Benchmarks;

/// <summary>Every fold holds all subjects, so a few folds of each method reach the peak of the whole study.</summary>
internal sealed class TransferMemoryLongBenchmark : IBenchmark
{
    private static readonly string[] Studies = ["riemannian", "online-transfer", "feature-selection"];

    public IEnumerable<Row> Run(Bench bench) => Studies.Select(study => Row.Memory(
        $"{study}, 2 folds of 100 subjects, one draw: peak memory",
        Bench.Study(study, "--data", bench.MadeCohort(100), "--shard", "1/50", "--set", "adapt.repeats=1").PeakMegabytes,
        atMost: 2000));
}

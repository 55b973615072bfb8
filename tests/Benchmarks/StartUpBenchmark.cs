namespace BciPipeline.Benchmarks;

/// <summary>How long a user waits for the smallest things.</summary>
internal sealed class StartUpBenchmark : IBenchmark
{
    public IEnumerable<Row> Run(Bench bench)
    {
        var help = Bench.Median(11, () => Bench.Tool("--help").Seconds);
        var direct = Bench.Median(11, () => Bench.Measure(new("dotnet", [Repository.File(".build/launcher/tool/bci-pipeline.dll"), "--help"])).Seconds);
        yield return Row.Within("`--help`, through the launcher", help, atMost: 0.15);
        yield return Row.Within("what the launcher adds", Math.Max(help - direct, 0), atMost: 0.1);
        yield return Row.Within("the demo", Bench.Study("demo").Seconds, atMost: 10);
    }
}

namespace BciPipeline.Benchmarks.Harness;

/// <summary>Measures some targets. Every class that implements this is found and run.</summary>
internal interface IBenchmark
{
    IEnumerable<Row> Run(Bench bench);
}

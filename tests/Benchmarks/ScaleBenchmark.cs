namespace BciPipeline.Benchmarks;

/// <summary>Time, memory and disk of the 27-algorithm study as the cohort grows.</summary>
internal sealed class ScaleBenchmark : IBenchmark
{
    public IEnumerable<Row> Run(Bench bench)
    {
        foreach (var subjects in new[] { 10, 100 })
        {
            using var folder = new TemporaryFolder();
            var run = Bench.StudyIn(folder.Path, "offline-transfer", "--data", bench.MadeCohort(subjects));
            var disk = new DirectoryInfo(folder["workspace"]).EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Length);
            yield return new($"27 algorithms, {subjects} subjects: time, workspace", $"{Row.Time(run.Seconds)}, {disk / 1e6:F0} MB");
            yield return Row.Memory($"27 algorithms, {subjects} subjects: peak memory", run.PeakMegabytes, atMost: 1000);
        }
    }
}

using System.Text;
using BciPipeline.Formats.Edf;

namespace BciPipeline.Benchmarks;

/// <summary>Time and memory of ingesting one long EDF file. It needs 6 GB of free disk.</summary>
internal sealed class LargeFileBenchmark : IBenchmark
{
    private const int Channels = 64, Rate = 512, SecondsInTwoGigabytes = 30_520;

    public IEnumerable<Row> Run(Bench bench)
    {
        var (small, large) = (Ingest(SecondsInTwoGigabytes / 10), Ingest(SecondsInTwoGigabytes));
        yield return Row.Memory("ingesting a 2 GB EDF file: peak memory", large.PeakMegabytes, atMost: 300);
        yield return Row.Relative("ingesting a 2 GB EDF file, against one of 200 MB", large.Seconds, small.Seconds, atMost: 12);
    }

    private static Measured Ingest(int seconds)
    {
        using var folder = new TemporaryFolder();
        folder.Write("long_events.csv", $"onset,label\n{string.Concat(Enumerable.Range(0, 80).Select(trial => $"{8 * trial},{trial % 2}\n"))}");
        WriteEdf(folder["long.edf"], seconds);
        var manifest = folder.Write("study.yaml", """
            ingest: { path: ., pattern: "{subject}.edf", classes: [0, 1] }
            train: { split: within-subject, spatial: CSP, classifier: LDA }
            adapt: { labelled: [20] }
            """);
        return Bench.Tool("ingest", manifest, "--workspace", folder[".bci"]);
    }

    /// <summary>One record of noise, again and again.</summary>
    private static void WriteEdf(string path, int seconds)
    {
        var random = new Random(Seed: 1);
        float[][] noise = [.. Enumerable.Range(0, Channels).Select(_ => Enumerable.Range(0, Rate).Select(_ => 50 * random.NextSingle()).ToArray())];
        using var second = new MemoryStream();
        EdfWriter.Write(second, new([.. noise.Select((_, channel) => $"E{channel}")], Rate, noise, []));
        var (bytes, header) = (second.ToArray(), 256 * (Channels + 2));
        Encoding.ASCII.GetBytes($"{seconds,-8}").CopyTo(bytes, 236);
        using var file = File.Create(path);
        file.Write(bytes, 0, header);
        for (var record = 0; record < seconds; record++)
        {
            file.Write(bytes.AsSpan(header));
        }

        file.Flush(flushToDisk: true);
    }
}

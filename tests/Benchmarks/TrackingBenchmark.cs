using System.Net;
using System.Net.Sockets;
using BciPipeline.Support.Mlflow;
using BciPipeline.Tracking.Local;

namespace BciPipeline.Benchmarks;

/// <summary>What tracking adds to the 27-algorithm study on the real subjects.</summary>
internal sealed class TrackingBenchmark : IBenchmark
{
    public IEnumerable<Row> Run(Bench bench)
    {
        var folder = bench.NewFolder();
        double Study(params string[] options) =>
            Bench.StudyIn(folder, "offline-transfer", ["--data", Bench.RealCohort, .. options]).Seconds;

        var first = Study();
        var tracked = new LocalStore(Path.Combine(folder, "workspace", "mlruns")).Studies()[0].Load()!;
        var local = Bench.Median(() => new LocalStore(bench.NewFolder()).Save(tracked));
        yield return Row.Relative(
            "writing the study's 28 runs to the local store (warm), against the study", local, first, atMost: 0.1);

        using var server = new MlflowStandIn();
        Study("--tracking-uri", server.Address, "--require-tracking");
        var files = tracked.Children.Append(tracked.Parent).Sum(run => run.Files.Count);
        var perRun = (server.Requests.Count - files) / (tracked.Children.Count + 1.0);
        yield return new("requests per run, beyond one per file", $"{perRun:F1}", Target: "≤ 10", Met: perRun <= 10);

        // It takes connections and never answers, which is the slowest way to be unreachable.
        using var silent = new TcpListener(IPAddress.Loopback, 0);
        silent.Start();
        var delay = Study("--tracking-uri", $"http://{silent.LocalEndpoint}") - Study();
        yield return Row.Within("the delay from a server that never answers", delay, atMost: 10);
    }
}

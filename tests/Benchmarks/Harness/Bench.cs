using System.Diagnostics;
using BciPipeline.Numerics.Statistics;

namespace BciPipeline.Benchmarks.Harness;

/// <summary>A whole process from start to exit.</summary>
/// <param name="PeakMegabytes">The resident high-water mark of the process itself, read until it exits.</param>
internal sealed record Measured(double Seconds, double PeakMegabytes, string Output);

/// <summary>Times the tool and its peers, and holds their scratch files.</summary>
internal sealed class Bench : IDisposable
{
    private readonly TemporaryFolder _scratch = new();

    public static string RealCohort => Shared("data/eegmmidb");

    public static string Shared(string relativePath) => Path.GetFullPath(Path.Combine(Repository.Root, "..", "shared", relativePath));

    /// <summary>Runs the tool through its launcher.</summary>
    public static Measured Tool(params IEnumerable<string> arguments) => Measure(new(Repository.File("bci-pipeline"), arguments));

    public static Measured Python(string script, IEnumerable<string> arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(Support.Python.Executable, ["-B", script, .. arguments]);

        // These would hold OpenBLAS to an older processor's kernels, and flatter the ratios.
        start.Environment.Remove("OPENBLAS_CORETYPE");
        start.Environment.Remove("OPENBLAS_L2_SIZE");
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        return Measure(start);
    }

    /// <summary>The median seconds of <paramref name="work"/> in this process, after one run to warm up.</summary>
    public static double Median(Action work, int repeats = 5)
    {
        work();
        return Median(repeats, () =>
        {
            var started = Stopwatch.GetTimestamp();
            work();
            return Stopwatch.GetElapsedTime(started).TotalSeconds;
        });
    }

    public static double Median(int repeats, Func<double> measure) =>
        Enumerable.Range(0, repeats).Select(_ => measure()).Order().ElementAt(repeats / 2);

    /// <summary>The median seconds of each of two things, run three times in turn so that a slow spell of the machine meets both.</summary>
    public static (double First, double Second) InTurn(Func<Measured> first, Func<Measured> second)
    {
        var rounds = Enumerable.Range(0, 3).Select(_ => (First: first().Seconds, Second: second().Seconds)).ToList();
        return (Descriptive.Median([.. rounds.Select(round => round.First)]), Descriptive.Median([.. rounds.Select(round => round.Second)]));
    }

    /// <summary>Runs a shipped study in <paramref name="folder"/>, which then holds its <c>workspace</c> and <c>out</c>.</summary>
    public static Measured StudyIn(string folder, string study, params IEnumerable<string> options) => Tool(
    [
        "run", Repository.File($"pipelines/{study}.yaml"),
        "--workspace", Path.Combine(folder, "workspace"), "--out", Path.Combine(folder, "out"), .. options,
    ]);

    /// <summary>Runs a shipped study in an empty workspace.</summary>
    public static Measured Study(string study, params IEnumerable<string> options)
    {
        using var folder = new TemporaryFolder();
        return StudyIn(folder.Path, study, options);
    }

    public string NewFolder() => Directory.CreateDirectory(_scratch[Guid.NewGuid().ToString("N")]).FullName;

    /// <summary>A cohort of any size, remixed from the real subjects. Good for timing only.</summary>
    public string MadeCohort(int subjects)
    {
        var folder = _scratch[$"cohort-{subjects}"];
        if (!Directory.Exists(folder))
        {
            Python(Shared("peers/make_cohort.py"), [RealCohort, folder, $"{subjects}"]);
        }

        return folder;
    }

    public void Dispose() => _scratch.Dispose();

    public static Measured Measure(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.Environment.Remove("MLFLOW_TRACKING_URI");
        var started = Stopwatch.GetTimestamp();
        using var process = Process.Start(start)!;
        var (output, error, peak) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync(), 0L);
        while (!process.WaitForExit(milliseconds: 25))
        {
            peak = Math.Max(peak, PeakBytes(process));
        }

        var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        return process.ExitCode == 0
            ? new(seconds, peak / 1e6, output.Result)
            : throw new InvalidOperationException($"{start.FileName} {string.Join(' ', start.ArgumentList)} failed:\n{error.Result}");
    }

    private static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException) when (process.HasExited)
        {
            return 0;
        }
    }
}

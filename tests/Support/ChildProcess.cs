using System.Diagnostics;

namespace BciPipeline.Support;

public sealed record ProcessResult(int ExitCode, string Output, string Error);

public static class ChildProcess
{
    /// <summary>Runs a program to its end, without a shell.</summary>
    public static ProcessResult Run(ProcessStartInfo start, string input = "")
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start)!;
        var (output, error) = (Drain(process.StandardOutput), Drain(process.StandardError));
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        process.WaitForExit();
        return new(process.ExitCode, output.Result, error.Result);
    }

    public static bool IsOnPath(string program) =>
        Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator).Any(folder => File.Exists(Path.Combine(folder, program))) == true;

    // A thread of its own, because parallel tests that block can exhaust the pool.
    private static Task<string> Drain(StreamReader reader) =>
        Task.Factory.StartNew(reader.ReadToEnd, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}

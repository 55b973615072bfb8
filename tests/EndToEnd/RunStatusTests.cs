using System.Diagnostics;
using BciPipeline.Support.Mlflow;

namespace BciPipeline.EndToEnd.Tests;

public sealed class RunStatusTests : IDisposable
{
    private static readonly string[] Demo = ["run", "demo", "--set", "ingest.simulate.subjects=3", "--methods", "EA-CCSP-CLDA"];

    private readonly MlflowStandIn _server = new();
    private readonly Sandbox _sandbox = new();

    public RunStatusTests() => _sandbox.Environment["MLFLOW_TRACKING_URI"] = _server.Address;

    public void Dispose()
    {
        _server.Dispose();
        _sandbox.Dispose();
    }

    [Fact]
    public void AFailedStudy_IsTrackedAsFailed()
    {
        _sandbox.Folder.Write("results/demo/report.html/in the way", "");

        Assert.Equal(1, _sandbox.Tool([.. Demo, "--set", "adapt.labelled=[0]"]).ExitCode);
        Assert.Equal("FAILED", Status());
    }

    [Fact]
    public void AnInterruptedStudy_IsTrackedAsKilled()
    {
        using var study = StartLongStudy();

        // The tool treats this as it does Ctrl-C, which a test that was started in the background cannot send.
        ChildProcess.Run(new("sh", ["-c", $"kill -TERM {study.Id}"]));
        study.WaitForExit();

        Assert.Equal((130, "KILLED"), (study.ExitCode, Status()));
    }

    [Fact]
    public void Sync_LeavesARunningStudyAlone_AndEndsOneWhoseProcessDied()
    {
        using var study = StartLongStudy();
        ChildProcess.Run(new("sh", ["-c", $"kill -STOP {study.Id}"]));
        var (whileAlive, statusWhileAlive) = (_sandbox.Tool("tracking", "sync"), Status());
        study.Kill();
        study.WaitForExit();

        _sandbox.Succeed("tracking", "sync");

        Assert.Contains("in use by another process", whileAlive.Error);
        Assert.Equal(("RUNNING", "KILLED"), (statusWhileAlive, Status()));
    }

    /// <summary>Returns once the server shows the study as running.</summary>
    private Process StartLongStudy()
    {
        using var announced = new SemaphoreSlim(0);
        _server.Interfere = request =>
        {
            var reply = _server.Answer(request);
            if (request.Path.EndsWith("runs/create", StringComparison.Ordinal))
            {
                _server.Interfere = null;
                announced.Release();
            }

            return reply;
        };
        var start = _sandbox.StartInfo([.. Demo, "--set", "adapt.repeats=10000", "--jobs", "1"]);
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        var process = Process.Start(start)!;
        while (!announced.Wait(100))
        {
            Assert.False(process.HasExited, process.HasExited ? process.StandardError.ReadToEnd() : "");
        }

        return process;
    }

    private string? Status()
    {
        using var api = new MlflowReader(_server.Address);
        return (string?)Assert.Single(api.Runs("demo"))["info"]!["status"];
    }
}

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
        study.Signal("TERM");

        study.AssertExits(130);
        Assert.Equal("KILLED", Status());
    }

    [Fact]
    public void Sync_LeavesARunningStudyAlone_AndEndsOneWhoseProcessDied()
    {
        using var study = StartLongStudy();
        study.Signal("STOP");
        var (whileAlive, statusWhileAlive) = (_sandbox.Tool("tracking", "sync"), Status());
        study.Kill();

        _sandbox.Succeed("tracking", "sync");

        Assert.Contains("in use by another process", whileAlive.Error);
        Assert.Equal(("RUNNING", "KILLED"), (statusWhileAlive, Status()));
    }

    /// <summary>Returns once the server shows the study as running.</summary>
    private BackgroundTool StartLongStudy()
    {
        var announced = new TaskCompletionSource();
        _server.Interfere = request =>
        {
            var reply = _server.Answer(request);
            if (request.Path.EndsWith("runs/create", StringComparison.Ordinal))
            {
                announced.TrySetResult();
            }

            return reply;
        };
        var study = new BackgroundTool(_sandbox.StartInfo([.. Demo, "--set", "adapt.repeats=10000", "--jobs", "1"]));
        Patience.Until(() => announced.Task.IsCompleted || study.HasExited, "the study to show on the server");
        Assert.False(study.HasExited, study.Error);
        return study;
    }

    private string? Status()
    {
        using var api = new MlflowReader(_server.Address);
        return (string?)Assert.Single(api.Runs("demo"))["info"]!["status"];
    }
}

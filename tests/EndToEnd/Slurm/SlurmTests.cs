namespace BciPipeline.EndToEnd.Tests.Slurm;

public sealed class SlurmTests(LoopbackCluster cluster) : IClassFixture<LoopbackCluster>, IDisposable
{
    private static readonly string[] OnSlurm = ["run", SmallStudy.Manifest, "--executor", "slurm", "--workspace", "shared", "--out", "slurm-out"];

    private readonly Sandbox _sandbox = SmallStudy.Create();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void AStudy_GivesTheLocalBytes_InArraysWithinTheLimit_WhateverItsPathsAndNames()
    {
        const string Hostile = "a b 'c' \"d\" $(touch pwned) `touch pwned` %j\n#SBATCH --hold";
        UseCluster();

        var result = _sandbox.Succeed(
            "run", SmallStudy.Manifest, "--executor", "slurm", "--workspace", Hostile, "--out", "slurm-out", "--set", "slurm.batch=1",
            "--set", "name=\"$(touch pwned); it's\"", "--partition", "main", "--time", "10", "--memory", "500M");

        Assert.Equal(_sandbox.Scores(), File.ReadAllBytes(_sandbox.Folder["slurm-out/scores.csv"]));
        Assert.DoesNotContain("lost", result.Error);
        Assert.Single(Directory.GetFiles(_sandbox.Folder[Hostile], "wave1.2-job.sh", SearchOption.AllDirectories));
        Assert.Empty(Directory.GetFiles(_sandbox.Folder.Path, "pwned", SearchOption.AllDirectories));
    }

    [Fact]
    public void AKilledSubmitter_IsResumed_AndALostTaskIsSubmittedAgain()
    {
        using (var first = StartWithTheQueueClosed())
        {
            first.Kill();
        }

        var firstJob = cluster.Ask("squeue", "--noheader", "--sort=i", "--format=%F").Split('\n')[0];
        using var second = new BackgroundTool(_sandbox.StartInfo(OnSlurm));
        second.WaitFor("still in the queue");
        cluster.Ask("scancel", $"{firstJob}_0");
        second.Signal("STOP");
        SetQueue("UP");
        Patience.Until(() => cluster.Ask("squeue", "--noheader") == "", "the first jobs to end", everyMilliseconds: 200);
        SetQueue("DOWN");
        second.Signal("CONT");
        second.WaitFor("Submitted");
        cluster.Ask("scancel", "--user=root");
        SetQueue("UP");

        second.AssertExits(0);
        Assert.True(second.Error.Contains("was lost"), second.Error);
        Assert.Equal(_sandbox.Scores(), File.ReadAllBytes(_sandbox.Folder["slurm-out/scores.csv"]));
    }

    [Fact]
    public void AnInterruption_CancelsTheJobs()
    {
        using var tool = StartWithTheQueueClosed();

        tool.Signal("TERM");

        tool.AssertExits(130);
        Assert.Equal("", cluster.Ask("squeue", "--noheader"));
    }

    [Fact]
    public void AWorkspaceThatTheNodesCannotSee_IsNamedWithTheCure()
    {
        using var tool = StartWithTheQueueClosed("--set", "slurm.retries=0");
        tool.Signal("STOP");
        Directory.Move(_sandbox.Folder["shared"], _sandbox.Folder["unmounted"]);
        SetQueue("UP");
        Patience.Until(() => cluster.Ask("squeue", "--noheader") == "", "the jobs to end", everyMilliseconds: 200);
        Directory.Move(_sandbox.Folder["unmounted"], _sandbox.Folder["shared"]);
        tool.Signal("CONT");

        tool.AssertExits(1);
        Assert.Contains("never reached the workspace (JobState=FAILED", tool.Error);
        Assert.Contains("shared file system", tool.Error);
    }

    [Theory]
    [InlineData("--partition", "nowhere", "invalid partition")]
    [InlineData("--time", "2-00:00", "PENDING Partition")]
    public void ARejectedJob_IsReportedInSlurmsWords(string flag, string value, string words)
    {
        UseCluster();

        Assert.Contains(words, _sandbox.Refuse([.. OnSlurm, flag, value]));
        Assert.Equal("", cluster.Ask("squeue", "--noheader"));
    }

    [Fact]
    public void WithoutSlurm_TheCureIsGiven()
    {
        _sandbox.Environment["SLURM_CONF"] = _sandbox.Folder["absent.conf"];

        Assert.Contains("--executor local", _sandbox.Refuse(OnSlurm));
    }

    private void UseCluster(string state = "UP")
    {
        _sandbox.Environment["SLURM_CONF"] = cluster.Configuration;
        SetQueue(state);
    }

    private void SetQueue(string state) => cluster.Ask("scontrol", "update", "PartitionName=main", $"State={state}");

    private BackgroundTool StartWithTheQueueClosed(params string[] options)
    {
        UseCluster("DOWN");
        var tool = new BackgroundTool(_sandbox.StartInfo([.. OnSlurm, .. options]));
        tool.WaitFor("Submitted");
        return tool;
    }
}

namespace BciPipeline.EndToEnd.Tests;

/// <summary>The tool and DVC itself, taking turns on the same data.</summary>
public sealed class DvcTests : IDisposable
{
    private static readonly string[] Names = ["B.csv", "a b", "a-b", "a/b", "_x", "Z", ".hidden", "sub/é \"q\" <&+'>.txt", "sub/\U0001F9E0", "sub/\uFF21"];

    private readonly Sandbox _sandbox = new();

    public DvcTests()
    {
        Assert.SkipUnless(ChildProcess.IsOnPath("dvc"), "Needs dvc on the PATH.");

        // DVC must neither report its use nor look for updates.
        _sandbox.Environment["DVC_NO_ANALYTICS"] = _sandbox.Environment["CI"] = "1";
        _sandbox.Environment["DVC_SITE_CACHE_DIR"] = _sandbox.Folder["site"];
        foreach (var name in Names)
        {
            _sandbox.Folder.Write($"data/{name}", $"{name}\r\n");
        }

        _sandbox.Folder.Write("data/empty", "");
        _sandbox.Folder.Write("data/sub/scratch.tmp", "ignored");
        _sandbox.Shell("""
            git init -q .
            dvc init -q
            mkdir store
            dvc remote add -q --default store store
            echo '*.tmp' >> .dvcignore
            """);
    }

    [Fact]
    public void WhatTheToolPushes_DvcPulls_AndPinsTheSameWay()
    {
        _sandbox.Shell("""
            bci-pipeline data add data
            bci-pipeline data push
            cp data.dvc ours
            mv data original
            rm -r .dvc/cache
            dvc pull -q
            dvc status -q
            diff -r -x '*.tmp' data original
            rm data.dvc
            cp original/sub/scratch.tmp data/sub
            dvc add -q data
            """);
        Assert.Equal(File.ReadAllText(_sandbox.Folder["data.dvc"]), File.ReadAllText(_sandbox.Folder["ours"]));
    }

    [Fact]
    public void WhatDvcPushes_TheToolPulls_AndVerifies()
    {
        _sandbox.Shell("""
            dvc add -q data
            dvc push -q
            mv data original
            rm -r .dvc/cache
            bci-pipeline data pull
            diff -r -x '*.tmp' data original
            """);
        Assert.Contains("as pinned", _sandbox.Succeed("data", "status").Output);

        _sandbox.Folder.Write("data/Z", "changed");
        Assert.Equal(1, _sandbox.Tool("data", "status").ExitCode);
    }

    public void Dispose() => _sandbox.Dispose();
}

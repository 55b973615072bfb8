using System.Text.RegularExpressions;

namespace BciPipeline.EndToEnd.Tests;

/// <summary>The make targets of the nightly run, in a checkout that holds two small studies.</summary>
public sealed class NightlyTests : IDisposable
{
    private const string First = "pipelines/baselines/first.yaml";

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void PinnedNumbers_Pass_UntilOneMoves_AndChangedSourcesReuseNothing()
    {
        const string Study = """
            extends: demo
            ingest: { simulate: { subjects: 3, sessions: 1, runs: 1, trials: 16 } }
            align: { method: EA }
            train: { spatial: CCSP, classifier: CLDA }
            adapt: { labelled: [0] }
            evaluate: { baseline: null }
            expect:
              - { method: gone, value: 0, tolerance: 0.004 }

            """;
        Directory.CreateSymbolicLink(_sandbox.Folder["make"], Repository.File("make"));
        foreach (var path in new[] { First, "pipelines/baselines/second.yaml", "src/a", "stages/a", "Directory.a", "global.json" })
        {
            _sandbox.Folder.Write(path, path == "global.json" ? "{}" : Study);
        }

        Assert.Equal("studies=[\"first\",\"second\"]\n", Make("nightly-matrix").Output);
        Assert.Equal(0, Make("baselines").ExitCode);
        var (passed, pinned) = (Make("gate", $"STUDIES={First}"), File.ReadAllText(_sandbox.Folder[First]));
        _sandbox.Folder.Write(First, Regex.Replace(pinned, @"value: [\d.]+", "value: 0.01"));
        _sandbox.Folder.Write("src/a", "changed");
        _sandbox.Environment["GITHUB_STEP_SUMMARY"] = _sandbox.Folder["summary.md"];
        var missed = Make("gate");

        Assert.Contains("\"EA-CCSP-CLDA\"", pinned);
        Assert.EndsWith("tolerance: 0.004 }\n", pinned);
        Assert.Equal((0, false, true), (passed.ExitCode, passed.Error.Contains(" 0 reused"), missed.Error.Contains(" 0 reused")));
        Assert.EndsWith("Error 3\n", missed.Error);
        Assert.EndsWith($"MISSED  {First}\nmet     pipelines/baselines/second.yaml\n", missed.Output);
        Assert.Contains("**MISSED**", File.ReadAllText(_sandbox.Folder["summary.md"]));
    }

    private ProcessResult Make(params string[] arguments)
    {
        var start = _sandbox.StartInfo();

        // The gate splits its command at spaces, which the checkout's path may hold.
        _sandbox.Folder.Write("tool", "exec dotnet \"$TOOL\" \"$@\"");
        start.Environment["TOOL"] = start.ArgumentList[0];
        (start.FileName, start.Environment["LC_ALL"]) = ("make", "C");
        start.Environment["GITHUB_STEP_SUMMARY"] = _sandbox.Environment.GetValueOrDefault("GITHUB_STEP_SUMMARY");
        start.Environment.Remove("MAKEFLAGS");
        start.ArgumentList.Clear();
        Array.ForEach(["--no-print-directory", "--file", "make/nightly.mk", "NIGHTLY_TOOL=sh tool", .. arguments], start.ArgumentList.Add);
        return ChildProcess.Run(start);
    }
}

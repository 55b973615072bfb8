using BciPipeline.Numerics;

namespace BciPipeline.EndToEnd.Tests;

/// <summary>Whatever befalls a run, the next one gives the same bytes.</summary>
public sealed class CrashTests : IDisposable
{
    private readonly Sandbox _sandbox = SmallStudy.Create(subjects: 3);

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void AKillAtAnyMoment_LosesNothing()
    {
        string[] few = ["--methods", "EA-CCSP-wAR"];
        var expected = _sandbox.Scores("clean", few);
        var (random, total, interrupted) = (new RandomStream(0, "kills"), Artifacts("clean").Length, 0);
        foreach (var workspace in Enumerable.Range(0, 50).Select(attempt => $"killed-{attempt}"))
        {
            // Counting artifacts spreads the moments over the run on a machine of any speed; the last ones fall in publishing.
            var (made, linger) = (Math.Min(random.NextIndex(total + 8), total), random.NextIndex(40));
            using (var tool = Start(workspace, few))
            {
                Patience.Until(() => tool.HasExited || Artifacts(workspace).Length >= Math.Max(made, 1), "artifacts", everyMilliseconds: 2);
                Thread.Sleep(made == total ? 3 * linger : linger / 10);
                interrupted += tool.HasExited ? 0 : 1;
            }

            Assert.Equal(expected, _sandbox.Scores(workspace, few));
        }

        Assert.InRange(interrupted, 25, 50);
    }

    [Fact]
    public void TwoStudiesAndACleanUp_ShareAWorkspace()
    {
        using var first = Start("busy", "--out", "first");
        using var second = Start("busy", "--out", "second");
        Patience.Until(() => Artifacts("busy").Length > 0, "the first artifact", everyMilliseconds: 2);

        _sandbox.Succeed("artifacts", "gc", "--workspace", "busy");

        first.AssertExits(0);
        second.AssertExits(0);
        var expected = _sandbox.Scores("clean");
        Assert.Equal(expected, File.ReadAllBytes(_sandbox.Folder["first/scores.csv"]));
        Assert.Equal(expected, File.ReadAllBytes(_sandbox.Folder["second/scores.csv"]));
        Assert.Equal(Artifacts("clean").Length, Artifacts("busy").Length);
    }

    [Fact]
    public void AFlippedByteOrAMissingFile_IsNoticedAndRebuilt()
    {
        var expected = _sandbox.Scores();
        var scores = Directory.GetFiles(_sandbox.Folder["workspace/artifacts"], "scores.csv", SearchOption.AllDirectories).Single();
        var written = File.GetLastWriteTimeUtc(scores);
        File.WriteAllBytes(scores, [.. expected[..^2], (byte)(expected[^2] ^ 1), expected[^1]]);
        File.SetLastWriteTimeUtc(scores, written);
        File.Delete(Directory.GetFiles(_sandbox.Folder["workspace/artifacts/preprocess"], "trials.npy", SearchOption.AllDirectories)[0]);
        var verdict = _sandbox.Tool("artifacts", "verify", "--workspace", "workspace");
        Assert.Equal(1, verdict.ExitCode);
        Assert.Contains("2 damaged", verdict.Output);

        Assert.Equal(expected, _sandbox.Scores());
        _sandbox.Succeed("artifacts", "verify", "--workspace", "workspace");
    }

    [Fact]
    public void AFullOrReadOnlyDisk_IsAMessage_AndTheRerunCarriesOn()
    {
        var disk = Directory.CreateDirectory(_sandbox.Folder["disk"]).FullName;
        Assert.SkipUnless(Mount("-t", "tmpfs", "-o", "size=1m", "tmpfs", disk), "Needs the right to mount a small file system.");
        try
        {
            var full = _sandbox.Tool("run", SmallStudy.Manifest, "--workspace", "disk");
            Assert.Equal(1, full.ExitCode);
            Assert.Contains("No space left", full.Error);
            Assert.DoesNotContain("   at ", full.Error);

            Assert.True(Mount("-o", "remount,ro", disk));
            Assert.Contains("the workspace cannot be written", _sandbox.Refuse("run", SmallStudy.Manifest, "--workspace", "disk"));

            Assert.True(Mount("-o", "remount,rw,size=200m", disk));
            Assert.Equal(_sandbox.Scores("clean"), _sandbox.Scores("disk"));
        }
        finally
        {
            ChildProcess.Run(new("umount", [disk]));
        }

        static bool Mount(params string[] arguments) => OperatingSystem.IsLinux() && ChildProcess.Run(new("mount", arguments)).ExitCode == 0;
    }

    [Theory]
    [InlineData("cut")]
    [InlineData("flat")]
    public void OneBadSubject_FailsByName_OrIsLeftOutIfAsked(string fault)
    {
        var expected = _sandbox.Scores("clean", "--set", "ingest.subjects=[1, 3]");
        var path = _sandbox.Recordings()[1];
        File.WriteAllBytes(path, fault == "cut" ? File.ReadAllBytes(path)[..300] : Flattened(File.ReadAllBytes(path)));
        Assert.Contains("sub-02", _sandbox.Refuse("run", SmallStudy.Manifest, "--workspace", "workspace"));

        var result = _sandbox.Tool("run", SmallStudy.Manifest, "--workspace", "workspace", "--out", "partial", "--keep-going");

        Assert.Equal(1, result.ExitCode);
        Assert.Equal(expected, File.ReadAllBytes(_sandbox.Folder["partial/scores.csv"]));
        Assert.All(
            [result.Output, File.ReadAllText(_sandbox.Folder["partial/report.html"]), File.ReadAllText(_sandbox.Folder["partial/summary.md"])],
            text => Assert.Contains("partial", text, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>Makes every signal zero, with a calibration that keeps it so. The annotations are the last signal.</summary>
    private static byte[] Flattened(byte[] edf)
    {
        var (header, signals) = (int.Parse(edf.AsSpan(184, 8)), int.Parse(edf.AsSpan(252, 4)));
        var lengths = Enumerable.Range(0, signals).Select(i => 2 * int.Parse(edf.AsSpan(256 + (216 * signals) + (8 * i), 8))).ToList();
        edf.AsSpan(256 + (120 * signals), 16 * signals).CopyTo(edf.AsSpan(256 + (104 * signals)));
        for (var record = header; record < edf.Length; record += lengths.Sum())
        {
            edf.AsSpan(record, lengths.SkipLast(1).Sum()).Clear();
        }

        return edf;
    }

    private BackgroundTool Start(string workspace, params string[] options) =>
        new(_sandbox.StartInfo(["run", SmallStudy.Manifest, "--workspace", workspace, .. options]));

    private string[] Artifacts(string workspace) => Directory.Exists(_sandbox.Folder[$"{workspace}/artifacts"])
        ? [.. Directory.GetDirectories(_sandbox.Folder[$"{workspace}/artifacts"]).SelectMany(Directory.GetDirectories)]
        : [];
}

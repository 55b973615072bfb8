using System.Diagnostics;

namespace BciPipeline.EndToEnd.Tests;

public sealed class KilledTrainingTests : IDisposable
{
    private static readonly string[] Study =
    [
        "run", "deep-offline", "--data", "data", "--methods", "EEGNet", "--shard", "1/2", "--set", "train.recipe=constant",
        "--set", "train.epochs=1000", "--set", "preprocess.rate=64",
    ];

    private readonly Sandbox _sandbox = SmallStudy.Create(subjects: 2);

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void AKilledTraining_CarriesOnFromItsCheckpoint_ToTheSameWeights()
    {
        // A checkpoint holds the losses so far, so its size tells the epoch.
        var sizes = WatchCheckpoint(killAfter: 20);
        Assert.False(Directory.Exists(_sandbox.Folder["killed/artifacts/train"]));

        Assert.All(WatchCheckpoint(killAfter: null), size => Assert.True(size >= sizes.Max()));

        _sandbox.Succeed([.. Study, "--workspace", "whole"]);
        Assert.Equal(Weights("whole"), Weights("killed"));
        Assert.Equal(0, CheckpointSize());
    }

    /// <summary>Runs the study, and gives the sizes that its checkpoint was seen to have.</summary>
    /// <param name="killAfter">How many sizes to wait for; null to let the study end.</param>
    private HashSet<long> WatchCheckpoint(int? killAfter)
    {
        var start = _sandbox.StartInfo([.. Study, "--workspace", "killed"]);
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start)!;
        HashSet<long> sizes = [0];
        while (!(sizes.Count > killAfter) && !process.WaitForExit(milliseconds: 2))
        {
            sizes.Add(CheckpointSize());
        }

        process.Kill();
        process.WaitForExit();
        sizes.Remove(0);
        return sizes;
    }

    private long CheckpointSize() => new DirectoryInfo(_sandbox.Folder["killed/checkpoints"]) is { Exists: true } folder
        ? folder.EnumerateFiles().Where(file => file.Extension == "" && file.Exists).Sum(file => file.Length)
        : 0;

    private byte[] Weights(string workspace) => File.ReadAllBytes(
        Assert.Single(Directory.GetFiles(_sandbox.Folder[$"{workspace}/artifacts"], "network.bin", SearchOption.AllDirectories)));
}

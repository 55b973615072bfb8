using System.Diagnostics;
using System.Numerics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using BciPipeline.Networks.Training;

namespace BciPipeline.Networks.Tests;

/// <summary>What only another process can show. Each test starts this assembly again, and plays the child's part there.</summary>
public sealed class ChildProcessTests
{
    private const string ChildVariable = "BCI_PIPELINE_TEST_CHILD";

    private static readonly string? ChildArgument = Environment.GetEnvironmentVariable(ChildVariable);

    /// <summary>With AVX off, the portable 128-bit code runs, as it does on Arm.</summary>
    [Theory]
    [InlineData("DOTNET_EnableAVX512", 256)]
    [InlineData("DOTNET_EnableAVX", 128)]
    public void NarrowerVectors_AgreeWithPyTorchToo(string feature, int width)
    {
        if (ChildArgument is not null)
        {
            Assert.False(Vector512.IsHardwareAccelerated);
            Assert.Equal(ChildArgument, $"{32 * Vector<float>.Count}");
            return;
        }

        Assert.SkipUnless(width == 256 ? Avx512F.IsSupported : Avx2.IsSupported, "Needs a processor with wider vectors.");
        var start = Child($"{width}", $"*.{nameof(NarrowerVectors_AgreeWithPyTorchToo)}", "*.KernelTests.*", "*.PyTorchTests.*");
        start.Environment[feature] = "0";
        var result = ChildProcess.Run(start);
        Assert.True(result.ExitCode == 0, result.Output + result.Error);
        Assert.Matches(@"Total: \d\d+, Errors: 0, Failed: 0", result.Output);
    }

    [Fact]
    public void AKilledTraining_ResumesToTheSameBits()
    {
        const int epochs = 60;
        var design = Examples.Designs["BaseNet with RAP"];
        var options = TrainingOptions.Cosine with { Epochs = epochs, BatchSize = 8 };
        Network Train(TrainingRun run)
        {
            var network = Examples.Perturbed(design);
            Trainer.Train(network, Examples.Trials(design, 24), options, run);
            return network;
        }

        if (ChildArgument is not null)
        {
            // The child is killed wherever it happens to be, and waits half-way in case it is the faster one.
            Train(new() { Checkpoint = ChildArgument, OnEpoch = loss => Thread.Sleep(loss.Epoch == epochs / 2 ? 300_000 : 0) });
            return;
        }

        using var folder = new TemporaryFolder();
        using var child = Process.Start(Child(folder["checkpoint"], $"*.{nameof(AKilledTraining_ResumesToTheSameBits)}"))!;
        while (!File.Exists(folder["checkpoint"]))
        {
            Assert.False(child.WaitForExit(milliseconds: 20), "The child ended without a checkpoint.");
        }

        child.Kill();
        child.WaitForExit();
        var computed = 0;
        var resumed = Train(new() { Checkpoint = folder["checkpoint"], Threads = 3, OnEpoch = _ => computed++ });
        Assert.InRange(computed, 1, epochs - 1);
        Examples.AssertSame(Train(new()), resumed);
    }

    private static ProcessStartInfo Child(string argument, params string[] methods) => new(
        Path.ChangeExtension(typeof(ChildProcessTests).Assembly.Location, OperatingSystem.IsWindows() ? "exe" : null),
        methods.SelectMany(method => new[] { "-method", method }))
    {
        Environment = { [ChildVariable] = argument },
        RedirectStandardOutput = true,
    };
}

using System.Runtime.InteropServices;
using BciPipeline.Networks.Files;
using Microsoft.ML.OnnxRuntime;

namespace BciPipeline.Networks.Tests;

public sealed class OnnxTests
{
    // ONNX Runtime reports to its vendor unless this is set before it loads. It reads the C library's environment,
    // which .NET does not write to on Unix.
    static OnnxTests()
    {
        Environment.SetEnvironmentVariable("ORT_DISABLE_TELEMETRY", "1");
        Assert.True(OperatingSystem.IsWindows() || setenv([.. "ORT_DISABLE_TELEMETRY\0"u8], [.. "1\0"u8], overwrite: 1) == 0);
    }

    [Fact]
    public void OnnxRuntime_GivesThePredictorsProbabilities() =>
        Assert.All(Examples.Designs.Values.Concat(Enumerable.Range(0, 30).Select(Examples.AnyDesign)), Compare);

    private static void Compare(NetworkDesign design)
    {
        var (network, windows) = (Examples.Perturbed(design), Examples.Windows(design, 3));
        using var options = new SessionOptions { IntraOpNumThreads = 1 };
        using var session = new InferenceSession(OnnxExport.ToBytes(network), options);
        Assert.Equal([-1, design.Channels, design.WindowSamples], session.InputMetadata["signal"].Dimensions);
        Assert.Equal([-1, design.Classes], session.OutputMetadata["probabilities"].Dimensions);
        Assert.Equal($"{design.Rate}", session.ModelMetadata.CustomMetadataMap["sampling_rate"]);

        float[] batch = [.. windows.SelectMany(window => window)];
        using var input = OrtValue.CreateTensorValueFromMemory(batch, [3, design.Channels, design.WindowSamples]);
        using var run = new RunOptions();
        using var outputs = session.Run(run, [OnnxExport.Input], [input], [OnnxExport.Output]);

        var (predictor, ours) = (new Predictor(network), new float[3 * design.Classes]);
        for (var i = 0; i < windows.Length; i++)
        {
            predictor.Predict(windows[i], ours.AsSpan(i * design.Classes));
        }

        Examples.AssertClose([.. outputs[0].GetTensorDataAsSpan<float>()], ours, 1e-5);
    }

    [DllImport("libc")]
    private static extern int setenv(byte[] name, byte[] value, int overwrite);
}

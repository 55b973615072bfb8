using BciPipeline.Support.Mlflow;

namespace BciPipeline.EndToEnd.Tests;

/// <summary>
/// A few methods of the realtime study on three simulated subjects, run once and delivered to a stand-in server. Each subject's
/// first recording is the calibration, and the second the stream.
/// </summary>
public sealed class StreamStudy : IDisposable
{
    public const string Manifest = "study.yaml";
    public const string Methods = "BaseNet+RA+AdaBN,RiemannMDM,RiemannMDM+PAR,RiemannMDM+GR";
    public const int Epochs = 6;

    public StreamStudy()
    {
        Sandbox.Succeed("simulate", "data", "--subjects", "3", "--sessions", "2", "--runs", "1", "--trials", "12");
        Sandbox.Folder.Write(Manifest, $$"""
            extends: realtime
            name: streams
            ingest: { path: data }
            preprocess: { rate: 64, band.high: 26 }
            feature: { update-rate: 4 }
            train: { epochs: {{Epochs}}, batch: 8, learning-rate: 0.01 }
            """);
        Sandbox.Run(Manifest, "--methods", Methods, "--predictions", "--require-tracking", "--tracking-uri", Server.Address);
    }

    public MlflowStandIn Server { get; } = new();

    internal Sandbox Sandbox { get; } = new();

    public void Dispose()
    {
        Server.Dispose();
        Sandbox.Dispose();
    }
}

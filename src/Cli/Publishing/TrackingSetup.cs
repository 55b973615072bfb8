using BciPipeline.Common;
using BciPipeline.Tracking.Local;
using BciPipeline.Tracking.Runs;
using BciPipeline.Tracking.Server;

namespace BciPipeline.Cli.Publishing;

/// <summary>Where runs go, by the command line and MLflow's environment variables.</summary>
/// <param name="Access">Null if no server is named.</param>
internal sealed record TrackingSetup(LocalStore Store, ServerAccess? Access)
{
    public const string UriFlag = "--tracking-uri";

    /// <exception cref="InputException">The URI or a variable cannot be used.</exception>
    public static TrackingSetup Of(string workspace, string? uri)
    {
        var (text, source) = uri is null ? (Variable(TrackingTarget.Variable), TrackingTarget.Variable) : (uri, UriFlag);
        var target = string.IsNullOrWhiteSpace(text) ? null : TrackingTarget.Parse(text, source);
        return target?.Server is not null ? Local(workspace) with { Access = new(target, Variable) }
            : target?.Folder is { } folder ? new(new(folder), null)
            : Local(workspace);
    }

    public static TrackingSetup Local(string workspace) => new(new(Path.Combine(workspace, "mlruns")), null);

    /// <summary>The study in the experiment that MLflow's variables name, if they name one.</summary>
    public static TrackedStudy InChosenExperiment(TrackedStudy study) =>
        Variable("MLFLOW_EXPERIMENT_NAME") is { } name ? study with { Experiment = name, ExperimentId = null }
        : Variable("MLFLOW_EXPERIMENT_ID") is { } id ? study with { ExperimentId = id }
        : study;

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}

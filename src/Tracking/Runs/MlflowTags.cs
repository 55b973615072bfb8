namespace BciPipeline.Tracking.Runs;

/// <summary>The tags that MLflow gives a meaning.</summary>
public static class MlflowTags
{
    public const string User = "mlflow.user";
    public const string SourceName = "mlflow.source.name";
    public const string SourceType = "mlflow.source.type";
    public const string GitCommit = "mlflow.source.git.commit";
    public const string GitBranch = "mlflow.source.git.branch";
    public const string Description = "mlflow.note.content";

    /// <summary>A JSON list of the run's files that are to be shown as tables.</summary>
    public const string Tables = "mlflow.loggedArtifacts";

    internal const string RunName = "mlflow.runName";
    internal const string ParentRunId = "mlflow.parentRunId";
    internal const string DataContext = "mlflow.data.context";
    internal const string Evaluation = "evaluation";
}

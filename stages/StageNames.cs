namespace BciPipeline.Stages;

public static class StageNames
{
    public const string Ingest = "ingest";
    public const string Preprocess = "preprocess";
    public const string Align = "align";
    public const string Feature = "feature";
    public const string Train = "train";
    public const string Adapt = "adapt";
    public const string Replay = "replay";
    public const string Evaluate = "evaluate";

    /// <summary>No unit reads an artifact of a later stage than its own.</summary>
    public static IReadOnlyList<string> InOrder { get; } = [Ingest, Preprocess, Align, Feature, Train, Adapt, Replay, Evaluate];

    /// <summary>The place of a stage in <see cref="InOrder"/>; any other name comes after them all.</summary>
    public static int Position(string name) => InOrder.TakeWhile(stage => stage != name).Count();
}

using BciPipeline.Engine.Manifests;

namespace BciPipeline.Stages.Feature;

/// <summary>The manifest's <c>feature</c> section.</summary>
public static class FeatureSettings
{
    public static Setting<string> Kind { get; } =
        new("feature.kind", ValueKind.Choice("covariance"), "covariance", "What each trial is reduced to.");
}

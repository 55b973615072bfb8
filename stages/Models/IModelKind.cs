using System.Text.Json.Nodes;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Models;

/// <summary>How the methods of one family leave the tool as a file, and meet a new user.</summary>
public interface IModelKind
{
    /// <summary>Stands in the file, so it never changes.</summary>
    string Name { get; }

    /// <summary>The <see cref="IMethodFamily.Selector"/> of its family.</summary>
    Setting Selector { get; }

    /// <summary>Plans the fit on all of the cohort. Refuses a method that cannot be fitted before the new user is known.</summary>
    ModelPlan Plan(StudyPlan plan, Method method);

    /// <summary>Trials × (classes − 1) log-odds against the first class.</summary>
    /// <param name="calibration">Other trials of the same user, without labels; null if none were given.</param>
    float[] Predict(ExportedModel model, Trials trials, Trials? calibration, CancellationToken cancellation);
}

/// <param name="Settings">All that predicting reads, with channels and rate settled. Only keys that a manifest may hold.</param>
/// <param name="Weights">Reads the model from the result of <paramref name="Unit"/>.</param>
public sealed record ModelPlan(Settings Settings, Unit Unit, Func<Results, JsonNode> Weights);

public static class ModelKinds
{
    public static IReadOnlyList<IModelKind> All { get; } =
    [
        new CovarianceModel(),
    ];
}

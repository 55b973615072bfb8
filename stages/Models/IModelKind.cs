using System.Text.Json.Nodes;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Replay;
using BciPipeline.Stages.Studies;
using BciPipeline.Stages.Train;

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
    /// <param name="calibration">Other trials of the same user; null if none were given.</param>
    float[] Predict(ExportedModel model, NewTrials trials, NewTrials? calibration, CancellationToken cancellation);
}

/// <param name="Settings">All that predicting reads, with channels and rate settled. Only keys that a manifest may hold.</param>
/// <param name="Weights">Reads the model from the result of <paramref name="Unit"/>.</param>
public sealed record ModelPlan(Settings Settings, Unit Unit, Func<Results, JsonNode> Weights)
{
    /// <summary>How many it is fitted on, if not all of the cohort.</summary>
    public int? Subjects { get; init; }

    /// <summary>Gives the path of the model's ONNX file; null unless the model is one network.</summary>
    public Func<Results, string>? Onnx { get; init; }
}

public static class ModelKinds
{
    public static IReadOnlyList<IModelKind> All { get; } =
    [
        new CovarianceModel(),
        new SignalModel("network", NetworkSettings.Network),
        new SignalModel("stream", ReplaySettings.Decoder),
    ];
}

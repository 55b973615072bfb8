using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Slurm;
using BciPipeline.Stages.Evaluate;
using BciPipeline.Stages.Ingest;
using BciPipeline.Stages.Train;

namespace BciPipeline.Stages.Studies;

/// <summary>Everything that a manifest can ask for.</summary>
public static class Families
{
    public static IReadOnlyList<IMethodFamily> All { get; } =
    [
        new CovarianceFamily(),
        new CommandFamily(),
        new NetworkFamily(),
        new RealtimeFamily(),
        new CoadaptiveFamily(),
        new TrajectoryFamily(),
    ];

    /// <summary>In the order of the stages.</summary>
    public static IReadOnlyList<Setting> Settings { get; } =
    [
        .. StudySettings.All
            .Concat(IngestSettings.All)
            .Concat(All.SelectMany(family => family.Settings))
            .Concat([TrainSettings.Epochs, TrainSettings.Repeats])
            .Concat(EvaluateSettings.All)
            .Concat(SlurmSettings.All)
            .Distinct()
            .OrderBy(setting => StudySettings.All.Contains(setting) ? -1 : StageNames.Position(setting.Key.Split('.')[0])),
    ];
}

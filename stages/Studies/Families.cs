using BciPipeline.Engine.Manifests;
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
    ];

    /// <summary>In the order of the stages.</summary>
    public static IReadOnlyList<Setting> Settings { get; } =
    [
        .. StudySettings.All
            .Concat(IngestSettings.All)
            .Concat(All.SelectMany(family => family.Settings))
            .Concat([TrainSettings.Epochs, TrainSettings.Repeats])
            .Concat(EvaluateSettings.All)
            .Distinct()
            .OrderBy(setting => SectionOrder(setting.Key.Split('.')[0], setting)),
    ];

    private static int SectionOrder(string section, Setting setting) =>
        StudySettings.All.Contains(setting) ? -1 : StageNames.InOrder.TakeWhile(stage => stage != section).Count();
}

using BciPipeline.Decoding;
using BciPipeline.Engine.Manifests;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Align;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Train;

namespace BciPipeline.Stages.Studies;

/// <summary>The keys that decide folds, covariances and draws, for the built-in methods and for commands alike.</summary>
internal static class TransferKeys
{
    public static IReadOnlyList<Setting> All { get; } =
    [
        StudySettings.Seed, .. PreprocessSettings.All, AlignSettings.Method,
        FeatureSettings.Kind, FeatureSettings.Bands, FeatureSettings.Shrinkage,
        TrainSettings.Split, TrainSettings.Folds, TrainSettings.RunsAsSessions, TrainSettings.Source,
        AdaptSettings.Access, AdaptSettings.Labelled, AdaptSettings.Repeats, AdaptSettings.Draws,
    ];

    /// <summary>Those that a point reads.</summary>
    public static IEnumerable<Setting> Of(Settings point) =>
        [StudySettings.Seed, .. OfFeatures(point), AdaptSettings.Access,
            AdaptSettings.Labelled, AdaptSettings.Repeats, AdaptSettings.Draws];

    public static IEnumerable<Setting> OfFolds(Settings point) => [.. PreprocessSettings.All, .. Splits.KeysOf(point)];

    public static IEnumerable<Setting> OfFeatures(Settings point) =>
    [
        .. OfFolds(point), AlignSettings.Method, FeatureSettings.Kind, FeatureSettings.Shrinkage,
        .. point.Get(FeatureSettings.Kind) == FeatureSettings.FilterBank ? [FeatureSettings.Bands] : Array.Empty<Setting>(),
    ];

    /// <summary>Whether budget 0 leaves nothing to learn from, or nothing to align the target by.</summary>
    public static bool NeedsBudget(Settings point) => point.Get(TrainSettings.Split) == Split.WithinSubject
        || (point.Get(AdaptSettings.Access) != Access.Transductive && point.Get(AlignSettings.Method).Name != "none");

    /// <summary>Refuses an access that these methods do not have, or that the other keys overstep.</summary>
    public static void CheckAccess(Settings point)
    {
        var (key, access) = (AdaptSettings.Access, point.Get(AdaptSettings.Access));
        if (access is not (Access.None or Access.Labelled or Access.Transductive))
        {
            throw point.Error(key, $"for methods on whole trials, {key} is none, labelled or transductive.");
        }

        if (access == Access.None && (point.Get(AdaptSettings.Labelled)[^1] > 0 || NeedsBudget(point)))
        {
            throw point.Error(key, $"'{key}: none' allows no labelled trials and no alignment of the target. "
                + $"Use labelled or transductive, or set '{AdaptSettings.Labelled}: [0]' and '{AlignSettings.Method}: none'.");
        }
    }
}

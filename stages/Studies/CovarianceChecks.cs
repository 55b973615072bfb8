using BciPipeline.Decoding;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Align;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Train;

namespace BciPipeline.Stages.Studies;

/// <summary>Refuses, before any work starts, the methods that cannot run.</summary>
internal static class CovarianceChecks
{
    /// <summary>Three matrices of doubles of this size take 1.5 GB.</summary>
    private const int MostKernelTrials = 8000;

    private const string Apart = "Methods that form no grid can be listed one by one under 'methods'.";

    /// <summary>What the manifest alone shows.</summary>
    public static void Check(CovarianceMethod method)
    {
        var (settings, spatial, classifier) = (method.Settings, method.Spatial, method.Classifier);
        var (givesCovariances, takesCovariances) =
            (spatial.Traits.HasFlag(Traits.Covariances), classifier.Traits.HasFlag(Traits.Covariances));
        TransferKeys.CheckAccess(settings);
        FeatureSettings.BandsOf(settings);
        Refuse(
            method.Has(Traits.NeedsTestTrials) && method.Access != Access.Transductive,
            AdaptSettings.Access,
            $"{method.Name([])} looks at the test trials, so it needs '{AdaptSettings.Access}: transductive'."
                + (classifier.Name == "wAR" ? " OwAR does without them." : ""));
        Refuse(
            takesCovariances && (!givesCovariances || method.Selects || method.IsFilterBank),
            TrainSettings.Classifier,
            $"{classifier.Name} classifies one covariance per trial. It takes no filter bank, no selection, and as "
                + $"{TrainSettings.Spatial} only {Names(Traits.Covariances)}. {Apart}");
        Refuse(
            givesCovariances && !takesCovariances,
            TrainSettings.Spatial,
            $"'{TrainSettings.Spatial}: {spatial.Name}' gives covariances, and {classifier.Name} needs vectors. Use MDM, or "
                + $"{Names(Traits.ManyFeatures)}. {Apart}");
        Refuse(
            method.Has(Traits.ManyFeatures | Traits.FewFeatures) && !method.Selects,
            TrainSettings.Classifier,
            $"{spatial.Name} gives too many features for {classifier.Name}. "
                + $"Use LR or sLDA, or keep a few with {TrainSettings.Selection}.");
        Refuse(
            method.Has(Traits.NeedsSource) && settings.Get(TrainSettings.Split) == Split.WithinSubject,
            TrainSettings.Split,
            $"{spatial.Name} transfers from a source, and this split has none. Choose another {TrainSettings.Spatial}.");
        Refuse(
            method.Has(Traits.NeedsAlignment) && settings.Get(AlignSettings.Method).Name == "none",
            AlignSettings.Method,
            $"{spatial.Name} starts from recentred subjects. Set '{AlignSettings.Method}: PS'.");
        Refuse(
            method.Has(Traits.ReadsFilters) && method.Hyperparameters.Filters % 2 == 1,
            TrainSettings.Filters,
            $"{TrainSettings.Filters} must be even: half come from each end of the spectrum.");

        void Refuse(bool isWrong, Setting key, string problem)
        {
            if (isWrong)
            {
                throw settings.Error(key, problem);
            }
        }
    }

    /// <summary>What the data show. Gives roughly the bytes that the method's largest fold needs.</summary>
    public static long Check(
        CovarianceMethod method, WorkGraph graph, PreparedCohort prepared, IReadOnlyList<DomainFold> folds, int classes)
    {
        var features =
            method.Hyperparameters.Filters * (classes == 2 ? 1 : classes) * FeatureSettings.BandsOf(method.Settings).Count;
        if (method.Selects && method.Has(Traits.ReadsFilters) && method.Hyperparameters.Keep > features)
        {
            throw method.Settings.Error(
                TrainSettings.Keep, $"{method.Selection.Name} cannot keep {method.Hyperparameters.Keep} of "
                + $"{features} features. Lower {TrainSettings.Keep}, or raise {TrainSettings.Filters}.");
        }

        if (method.Has(Traits.ReadsNeighbours) && (method.Selection.NeedsLabelledTarget || folds[0].Sources.Count == 0))
        {
            CheckNeighbours(method, graph, classes);
        }

        return Memory(method, prepared, folds.Max(fold => fold.Sources.Append(fold.Target).Sum(domain => domain.Trials.Length)));
    }

    /// <summary>Roughly the bytes that fitting on this many trials needs.</summary>
    public static long Memory(CovarianceMethod method, PreparedCohort prepared, long trials)
    {
        var (settings, bands) = (method.Settings, FeatureSettings.BandsOf(method.Settings));
        foreach (var band in bands)
        {
            band?.Basis(prepared.Samples, prepared.Rate);
        }

        if (method.Has(Traits.Kernel))
        {
            return trials <= MostKernelTrials ? 24 * trials * trials : throw settings.Error(TrainSettings.Classifier,
                $"{method.Classifier.Name} would hold {trials} × {trials} matrices, "
                + $"{24e-9 * trials * trials:0.#} GB; it takes at most "
                + $"{MostKernelTrials} trials. Use wAR, or fewer subjects.");
        }

        return method.Has(Traits.ReadsFilters)
            ? 0
            : 32 * trials * bands.Count * prepared.Channels.Count * prepared.Channels.Count;
    }

    /// <summary>For a ReliefF that has only the labelled target trials.</summary>
    private static void CheckNeighbours(CovarianceMethod method, WorkGraph graph, int classes)
    {
        var (settings, name, wanted) = (method.Settings, method.Selection.Name, method.Hyperparameters.Neighbours);
        var budgets = settings.Get(AdaptSettings.Labelled).Where(budget => budget > 0).ToList();
        if (budgets[0] <= classes)
        {
            throw settings.Error(
                AdaptSettings.Labelled,
                $"with {budgets[0]} labelled trials of {classes} classes, no trial has a neighbour of its "
                + $"own class for {name}. In {AdaptSettings.Labelled}, use at least {classes + 1}.");
        }

        if (settings.IsGiven(TrainSettings.Neighbours) && wanted >= budgets[^1])
        {
            throw settings.Error(TrainSettings.Neighbours,
                $"{name} cannot find {wanted} neighbours among {budgets[^1]} labelled trials. Lower {TrainSettings.Neighbours}.");
        }

        if (budgets[0] < classes * (wanted + 1))
        {
            graph.Notice(
                $"{name} wants {wanted} neighbours of each class; where fewer trials are labelled, it takes all that there are.");
        }
    }

    private static string Names(Traits trait) =>
        string.Join(" or ", Catalogue.SpatialFilters.Where(entry => entry.Traits.HasFlag(trait)).Select(entry => entry.Name));
}

using BciPipeline.Decoding;
using BciPipeline.Engine.Manifests;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Align;
using BciPipeline.Stages.Evaluate;
using BciPipeline.Stages.Evaluate.Sections;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Train;

namespace BciPipeline.Stages.Studies;

/// <summary>Alignment, a spatial filter, a selection and a classifier, all on the trials' covariances (Wu et al.).</summary>
internal sealed class CovarianceFamily : IMethodFamily
{
    public Setting Selector => TrainSettings.Classifier;

    public IEnumerable<Setting> Settings => [.. TransferKeys.All.Union(TrainSettings.Tunable), TrainSettings.Tune];

    public IEnumerable<MethodPart> Parts =>
    [
        .. PartsOf(AlignSettings.Method, Catalogue.Alignments),
        .. PartsOf(FeatureSettings.Shrinkage, Catalogue.Shrinkages),
        .. PartsOf(TrainSettings.Spatial, Catalogue.SpatialFilters),
        .. PartsOf(TrainSettings.Selection, Catalogue.Selections),
        .. PartsOf(TrainSettings.Classifier, Catalogue.Classifiers),
    ];

    public Method? Define(Settings point)
    {
        var method = new CovarianceMethod(point);
        CovarianceChecks.Check(method);
        return method.Exists ? TunedMethods.Identify(method) : null;
    }

    public Findings Plan(StudyPlan plan, IReadOnlyList<Method> methods)
    {
        var planner = new CovariancePlanner(plan);
        var candidates = TunedMethods.Candidates(plan, methods);
        var outer = planner.Predict(candidates.SelectMany(group => group), fold => [fold]);
        var tuned = new TunedMethods(plan.Graph, planner, outer);
        var predictions = candidates.SelectMany(
            group => group.Key.Settings.Entries.Any(entry => entry.Key == TrainSettings.Tune.Key)
            ? tuned.Plan(group.Key, [.. group])
            : planner.Split(group.First().Settings).Folds.Zip(
                outer[group.First()], (fold, unit) => (fold, new MethodPredictions(group.Key, unit, group.First().Head.Name))));
        var patterns = CspPatterns.Plan(plan, planner, candidates.SelectMany(group => group));
        return new(planner.Score(predictions), results => [.. patterns(results), .. tuned.Sections(results)]);
    }

    private static IEnumerable<MethodPart> PartsOf<T>(Setting setting, IEnumerable<CatalogueEntry<T>> entries) =>
        entries.Select(entry => new MethodPart(setting, entry.Name, entry.Summary, entry.Citation));
}

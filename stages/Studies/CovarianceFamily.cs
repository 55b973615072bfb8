using BciPipeline.Decoding;
using BciPipeline.Engine.Manifests;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Align;
using BciPipeline.Stages.Evaluate;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Train;

namespace BciPipeline.Stages.Studies;

/// <summary>Alignment, a spatial filter and a classifier, all on the trials' covariances (Wu et al.).</summary>
internal sealed class CovarianceFamily : IMethodFamily
{
    private static readonly Setting[] Read =
    [
        StudySettings.Seed, .. PreprocessSettings.All, AlignSettings.Method, FeatureSettings.Kind,
        TrainSettings.Split, TrainSettings.Spatial, TrainSettings.Classifier,
        AdaptSettings.Access, AdaptSettings.Labelled, AdaptSettings.Repeats,
    ];

    public Setting Selector => TrainSettings.Classifier;

    public IEnumerable<Setting> Settings => Read;

    public IEnumerable<MethodPart> Parts =>
    [
        .. PartsOf(AlignSettings.Method, Catalogue.Alignments),
        .. PartsOf(TrainSettings.Spatial, Catalogue.SpatialFilters),
        .. PartsOf(TrainSettings.Classifier, Catalogue.Classifiers),
    ];

    public Method? Define(Settings point)
    {
        var settings = point.WithDefault(AdaptSettings.Access, Access.Transductive).WithOrderedBudgets().Only(Read);
        var (alignment, spatial, classifier) =
            (settings.Get(AlignSettings.Method), settings.Get(TrainSettings.Spatial), settings.Get(TrainSettings.Classifier));
        if (settings.Get(AdaptSettings.Access) != Access.Transductive)
        {
            throw settings.Error(AdaptSettings.Access, $"{classifier.Name} needs '{AdaptSettings.Access}: transductive'.");
        }

        var exists = settings.Get(AdaptSettings.Labelled)[^1] > 0 || !(spatial.NeedsLabelledTarget || classifier.NeedsLabelledTarget);
        var prefix = alignment.Name == "none" ? "" : $"{alignment.Name}-";
        return exists ? new($"{prefix}{spatial.Name}-{classifier.Name}", Access.Transductive, settings) : null;
    }

    public Findings Plan(StudyPlan plan, IReadOnlyList<Method> methods) => new(
    [
        .. Sharing(methods, PreprocessSettings.All).SelectMany(group =>
        {
            var prepared = PreprocessStage.Plan(plan.Graph, plan.Cohort, group[0].Settings);
            var folds = Splits.LeaveOneSubjectOut(plan.Cohort, prepared);
            var predictions = Sharing(group, [AlignSettings.Method]).SelectMany(aligned => Predict(plan, prepared, folds, aligned));
            return predictions
                .GroupBy(each => each.Fold.Target, each => each.Predictions)
                .Select(fold => EvaluateStage.Score(plan.Graph, fold.Key.Name, session: "", fold.Key.Labels, [.. fold]));
        }),
    ]);

    /// <summary>Plans methods that have the same features.</summary>
    private static IEnumerable<(FoldPlan Fold, MethodPredictions Predictions)> Predict(
        StudyPlan plan, PreparedCohort prepared, IReadOnlyList<FoldPlan> folds, List<Method> methods)
    {
        var graph = plan.Graph;
        var subjects = prepared.Subjects.ToDictionary(
            subject => subject.Name,
            subject => new SourceSubject(FeatureStage.AlignedCovariances(graph, subject, methods[0].Settings), subject.Labels));
        var sums = subjects.ToDictionary(subject => subject.Key, subject => TrainStage.ClassSumsOf(graph, subject.Value));
        var sharingFeatures = Sharing(methods, [.. Read.Except([TrainSettings.Classifier])]).ToList();
        foreach (var fold in folds)
        {
            var pooled = TrainStage.Pool(graph, fold.Target.Name, [.. fold.Sources.Select(subject => sums[subject.Name])]);
            var source = new SourceModel([.. fold.Sources.Select(subject => subjects[subject.Name])], pooled);
            foreach (var group in sharingFeatures)
            {
                var draws = Calibration.Plan(graph, fold.Target, plan.Cohort.Classes.Count, group[0].Settings);
                var classifiers = group.ConvertAll(method => method.Settings.Get(TrainSettings.Classifier));
                var unit = AdaptStage.Plan(graph, source, subjects[fold.Target.Name].Features, draws, group[0].Settings, classifiers);
                foreach (var (method, classifier) in group.Zip(classifiers))
                {
                    yield return (fold, new(method, unit, classifier.Name));
                }
            }
        }
    }

    private static IEnumerable<List<Method>> Sharing(IEnumerable<Method> methods, IReadOnlyList<Setting> settings) =>
        methods.GroupBy(method => method.Settings.Only(settings).ToJson()).Select(group => group.ToList());

    private static IEnumerable<MethodPart> PartsOf<T>(Setting setting, IEnumerable<CatalogueEntry<T>> entries) =>
        entries.Select(entry => new MethodPart(setting, entry.Name, entry.Summary, entry.Citation));
}

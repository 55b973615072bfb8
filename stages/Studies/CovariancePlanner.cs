using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Evaluate;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Train;

namespace BciPipeline.Stages.Studies;

/// <summary>Plans what methods on covariances share only once: their folds, and their features.</summary>
internal sealed class CovariancePlanner(StudyPlan plan)
{
    private readonly Dictionary<string, (PreparedCohort, IReadOnlyList<DomainFold>)> _splits = [];
    private readonly Dictionary<string, FoldPlanner> _features = [];

    public int Classes => plan.Cohort.Classes.Count;

    public (PreparedCohort Prepared, IReadOnlyList<DomainFold> Folds) Split(Settings point)
    {
        var key = point.Only(TransferKeys.OfFolds(point)).ToJson();
        return _splits.TryGetValue(key, out var split) ? split : _splits[key] = Splits.Plan(plan, point);
    }

    public FoldPlanner Features(Settings point)
    {
        var own = point.Only(TransferKeys.OfFeatures(point));
        return _features.GetValueOrDefault(own.ToJson()) ?? (_features[own.ToJson()] = new(plan.Graph, Classes, own));
    }

    /// <summary>For each method, its predictions in the folds that <paramref name="foldsOf"/> makes of its split's.</summary>
    public Dictionary<CovarianceMethod, List<Unit<Predictions>>> Predict(
        IEnumerable<CovarianceMethod> methods, Func<DomainFold, IEnumerable<DomainFold>> foldsOf)
    {
        Dictionary<CovarianceMethod, List<Unit<Predictions>>> units = [];
        foreach (var group in methods.GroupBy(method => method.FeatureIdentity).Select(group => group.ToList()))
        {
            var settings = group[0].Settings;
            var ((prepared, folds), features) = (Split(settings), Features(settings));
            var memory = group.Max(method => CovarianceChecks.Check(method, plan.Graph, prepared, folds, Classes));
            var shared = folds.SelectMany(foldsOf)
                .Select(fold => AdaptStage.Plan(plan.Graph, fold, features.Inputs(fold, settings), group, memory)).ToList();
            group.ForEach(method => units[method] = shared);
        }

        return units;
    }

    /// <summary>One scoring unit for all the methods that predicted a fold.</summary>
    public List<Outcome> Score(IEnumerable<(DomainFold Fold, MethodPredictions Predictions)> predictions) =>
    [
        .. predictions.GroupBy(
            each => (each.Fold.Name, each.Fold.Session, each.Fold.Target.Subject.Labels), each => each.Predictions)
            .Select(fold => EvaluateStage.Score(plan.Graph, fold.Key.Name, fold.Key.Session, fold.Key.Labels, [.. fold])),
    ];
}

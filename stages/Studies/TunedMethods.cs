using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Reports.Documents;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Evaluate;
using BciPipeline.Stages.Train;

namespace BciPipeline.Stages.Studies;

/// <summary>Makes one method of the grid's points that differ only in the keys of <c>train.tune</c>.</summary>
/// <param name="outer">Each candidate's predictions in the study's folds.</param>
internal sealed class TunedMethods(
    WorkGraph graph, CovariancePlanner planner, Dictionary<CovarianceMethod, List<Unit<Predictions>>> outer)
{
    /// <summary>
    /// Keys that most studies leave alone. Unless given they are no part of a method, so reports do not list them.
    /// </summary>
    private static readonly Setting[] Quiet =
        [TrainSettings.Filters, TrainSettings.Keep, TrainSettings.Neighbours, TrainSettings.Penalty];

    private readonly List<(Method Method, DomainFold Fold, Unit<Choice[]> Choices)> _choices = [];

    /// <summary>The method that a point is, or is a candidate of.</summary>
    public static Method Identify(CovarianceMethod point)
    {
        var (settings, tuned) = (point.Settings, TunedKeys(point));

        // Candidates with other steps read other keys, and must still come out alike.
        var keys = tuned.Count == 0
            ? point.Keys
            : TransferKeys.Of(settings).Union(TrainSettings.Tunable).Except(tuned).Append(TrainSettings.Tune);
        return new(
            point.Name(tuned), point.Access, settings.Only(keys.Where(key => settings.IsGiven(key) || !Quiet.Contains(key))));
    }

    /// <summary>The points behind each of <paramref name="methods"/>: one, unless it is tuned.</summary>
    public static ILookup<Method, CovarianceMethod> Candidates(StudyPlan plan, IReadOnlyList<Method> methods)
    {
        var points = plan.Manifest.Points.Where(point => point.IsGiven(TrainSettings.Classifier))
            .Select(point => new CovarianceMethod(point))
            .Where(point => point.Exists)
            .DistinctBy(point => (Identify(point).Settings.ToJson(), point.Settings.Only(point.Keys).ToJson()))
            .ToLookup(point => Identify(point).Settings.ToJson());
        return methods.SelectMany(method => points[method.Settings.ToJson()].Select(point => (method, point)))
            .ToLookup(each => each.method, each => each.point);
    }

    public IEnumerable<(DomainFold Fold, MethodPredictions Predictions)> Plan(
        Method method, IReadOnlyList<CovarianceMethod> points)
    {
        var (settings, folds) = (points[0].Settings, planner.Split(points[0].Settings).Folds);
        if (points.Count < 2 || folds.Any(fold => fold.Sources.Count < 2))
        {
            throw settings.Error(TrainSettings.Tune, points.Count < 2
                ? $"{method.Name} has nothing to choose from. Give a list of values to a key that {TrainSettings.Tune} names."
                : $"tuning leaves out each source subject in turn, so a fold needs at least two. "
                    + $"Add subjects, or change {TrainSettings.Split}.");
        }

        var (inner, first) = (planner.Predict(points, fold => fold.Nested()), 0);
        foreach (var (index, fold) in folds.Index())
        {
            var candidates = points.Select(point => new Candidate(
                CovarianceMethod.Describe(point.Settings.Only(TunedKeys(point))),
                point.Head.Name,
                outer[point][index],
                inner[point].Slice(first, fold.Sources.Count)));
            var (choices, predictions) = Tuning.Plan(graph, fold, method.Name, [.. candidates]);
            _choices.Add((method, fold, choices));
            first += fold.Sources.Count;
            yield return (fold, new(method, predictions, Tuning.Variant));
        }
    }

    public IEnumerable<Section> Sections(Results results)
    {
        List<Cell[]> rows =
        [
            .. _choices.Where(each => results.Has(each.Choices))
                .SelectMany(each => results.Read(each.Choices).Select(choice => new Cell[]
            {
                new(each.Method.Name), new(each.Fold.Name), new($"{choice.Labelled}"),
                    new(choice.Values), new($"{100 * choice.Accuracy:F1}"),
            })),
        ];
        Column[] columns =
            [new("Method", true), new("Target", true), new("Labelled"), new("Chosen", true), new("Source accuracy (%)")];
        const string caption = "What each fold chose by leaving out its source subjects in turn. The target had no say.";
        return rows.Count == 0 ? [] : [new Section("Tuning", [new Table(caption, columns, rows)])];
    }

    private static List<Setting> TunedKeys(CovarianceMethod point) =>
        [.. point.Settings.GetOr(TrainSettings.Tune, []).Intersect(point.Keys)];
}

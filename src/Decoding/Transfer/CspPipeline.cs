using BciPipeline.Decoding.Classifiers;
using BciPipeline.Decoding.Covariances;
using BciPipeline.Decoding.Spatial;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Transfer;

/// <summary>
/// Spatial filter, log-variance and classifier, fitted anew for every draw and budget of a fold (Wu et al. 2022).
/// </summary>
public sealed class CspPipeline
{
    private const int FiltersPerEnd = 3;

    private readonly Fold _fold;
    private readonly ISpatialFilter _spatial;
    private readonly IReadOnlyList<CatalogueEntry<IClassifier>> _classifiers;
    private readonly CovarianceSet[] _sourceSets;
    private readonly int[] _sourceLabels;
    private readonly Matrix[] _classCovariances;
    private readonly List<Predictions> _predictions = [];

    /// <summary>The class that each classifier last gave each target trial, by classifier and repeat.</summary>
    private readonly Dictionary<(string, int), int[]> _guesses = [];

    private CspPipeline(Fold fold, ISpatialFilter spatial, IReadOnlyList<CatalogueEntry<IClassifier>> classifiers)
    {
        (_fold, _spatial, _classifiers) = (fold, spatial, classifiers);
        _sourceSets = [.. fold.Source.Subjects.Select(subject => subject.Covariances)];
        _sourceLabels = [.. fold.Source.Subjects.SelectMany(subject => subject.Labels)];
        _classCovariances = [.. Enumerable.Range(0, LogVarianceBatch.Capacity).Select(_ => fold.Source.Sums.Sums.Clone())];
    }

    private int Classes => _fold.Source.Sums.Classes;

    /// <summary>
    /// The predictions by budget, then repeat, then classifier. Budget 0 has repeat 0 only, and nothing for a filter or
    /// classifier that needs labelled target trials. No classifier's predictions depend on which others run.
    /// </summary>
    public static IReadOnlyList<Predictions> Run(
        Fold fold,
        CatalogueEntry<ISpatialFilter> spatial,
        IReadOnlyList<CatalogueEntry<IClassifier>> classifiers,
        CancellationToken cancellation = default)
    {
        var pipeline = new CspPipeline(fold, spatial.Method, classifiers);
        if (fold.Budgets.Contains(0) && !spatial.NeedsLabelledTarget)
        {
            pipeline.RunUncalibrated();
        }

        foreach (var batch in pipeline.Calibrations().Chunk(LogVarianceBatch.Capacity))
        {
            cancellation.ThrowIfCancellationRequested();
            pipeline.RunBatch(batch);
        }

        return [.. pipeline._predictions.OrderBy(predictions => predictions.Budget)];
    }

    /// <summary>Each draw at each budget above 0, with class covariances that stay valid for one batch.</summary>
    private IEnumerable<(int Repeat, Draw Draw, Matrix ClassCovariances)> Calibrations()
    {
        var next = 0;
        foreach (var (repeat, draw) in _fold.Draws.Index())
        {
            var (sums, added) = (ClassSums.Empty(Classes, _fold.Target.Channels), 0);
            foreach (var budget in _fold.Budgets.Where(budget => budget > 0))
            {
                for (; added < budget; added++)
                {
                    sums.Add(_fold.Target.Packed.Row(draw.Trials[added]), draw.Labels[added]);
                }

                var covariances = _classCovariances[next++ % _classCovariances.Length];
                _spatial.ClassCovariances(_fold.Source.Sums, sums, covariances);
                yield return (repeat, draw.First(budget), covariances);
            }
        }
    }

    private void RunUncalibrated()
    {
        _spatial.ClassCovariances(_fold.Source.Sums, ClassSums.Empty(Classes, _fold.Target.Channels), _classCovariances[0]);
        var filters = CommonSpatialPatterns.Fit([_classCovariances[0]], FiltersPerEnd)[0];
        var source = new LabelledFeatures(() => LogVariance.Of(_sourceSets, filters), _sourceLabels, Classes);
        Classify(0, Draw.Empty, source, LogVariance.Of([_fold.Target], filters));
    }

    private void RunBatch((int Repeat, Draw Draw, Matrix ClassCovariances)[] batch)
    {
        var filters = CommonSpatialPatterns.Fit([.. batch.Select(item => item.ClassCovariances)], FiltersPerEnd);
        using var target = new LogVarianceBatch([_fold.Target], filters);

        // The source's features are most of the work, and some classifiers never ask for them.
        var source = new Lazy<LogVarianceBatch>(() => new LogVarianceBatch(_sourceSets, filters));
        var moments = new Moments[]?[Classes];
        foreach (var (lane, (repeat, draw, _)) in batch.Index())
        {
            var features = new LabelledFeatures(
                () =>
                    source.Value.Features(lane), _sourceLabels, Classes, k =>
                        (moments[k] ??= source.Value.MomentsOf(_sourceLabels, k))[lane]);
            Classify(repeat, draw, features, target.Features(lane));
        }

        if (source.IsValueCreated)
        {
            source.Value.Dispose();
        }
    }

    private void Classify(int repeat, Draw draw, LabelledFeatures source, Matrix target)
    {
        var (budget, tested) = (draw.Trials.Length, draw.Rest(target.Rows));
        var test = target.SelectRows(tested);
        var labelled = new LabelledAccess(
            source, new LabelledFeatures(() => target.SelectRows(draw.Trials), draw.Labels, Classes));
        foreach (var classifier in _classifiers.Where(classifier => budget > 0 || !classifier.NeedsLabelledTarget))
        {
            // What was guessed with no labels starts every repeat.
            var earlier =
                _guesses.GetValueOrDefault((classifier.Name, repeat)) ?? _guesses.GetValueOrDefault((classifier.Name, -1));
            var guesses = earlier is null ? null : Array.ConvertAll(tested, trial => earlier[trial]);
            var logOdds = classifier.Method.Fit(new TransductiveAccess(labelled, test, guesses)).LogOdds(test);
            var (latest, decided) = (new int[target.Rows], Decisions.Classes(logOdds));
            for (var i = 0; i < tested.Length; i++)
            {
                latest[tested[i]] = decided[i];
            }

            _guesses[(classifier.Name, budget == 0 ? -1 : repeat)] = latest;
            _predictions.Add(new Predictions(classifier.Name, budget, repeat, tested, Array.ConvertAll(logOdds.Values, value => (float)value)));
        }
    }
}

using BciPipeline.Decoding.Classifiers;
using BciPipeline.Decoding.Covariances;
using BciPipeline.Decoding.Spatial;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Transfer;

/// <summary>Spatial filter, log-variance and classifier, fitted anew for every draw and budget of a fold (Wu et al. 2022).</summary>
public sealed class CspPipeline
{
    private const int FiltersPerEnd = 3;

    /// <summary>Draws fitted together. Eight sets of six filters fill whole vectors at every width.</summary>
    private const int BatchSize = 8;

    private readonly Fold _fold;
    private readonly ISpatialFilter _spatial;
    private readonly IReadOnlyList<CatalogueEntry<IClassifier>> _classifiers;
    private readonly CovarianceSet[] _sourceSets;
    private readonly int[] _sourceLabels;
    private readonly List<Predictions> _predictions = [];

    /// <summary>The class that each classifier last gave each target trial, by classifier and repeat.</summary>
    private readonly Dictionary<(string, int), int[]> _guesses = [];

    private CspPipeline(Fold fold, ISpatialFilter spatial, IReadOnlyList<CatalogueEntry<IClassifier>> classifiers)
    {
        (_fold, _spatial, _classifiers) = (fold, spatial, classifiers);
        _sourceSets = [.. fold.Source.Subjects.Select(subject => subject.Covariances)];
        _sourceLabels = [.. fold.Source.Subjects.SelectMany(subject => subject.Labels)];
    }

    private int Classes => _fold.Source.Sums.Classes;

    /// <summary>
    /// The predictions by budget, then repeat, then classifier. Budget 0 has repeat 0 only, and nothing for a filter or classifier
    /// that needs labelled target trials. No classifier's predictions depend on which others run.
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

        var cases = fold.Budgets.Where(budget => budget > 0).SelectMany(budget => fold.Draws.Select((draw, repeat) => (repeat, draw.First(budget))));
        foreach (var batch in cases.Chunk(BatchSize))
        {
            cancellation.ThrowIfCancellationRequested();
            pipeline.RunBatch(batch);
        }

        return pipeline._predictions;
    }

    private void RunUncalibrated()
    {
        var filters = FitFilters([Draw.Empty])[0];
        Classify(0, Draw.Empty, () => LogVariance.Of(_sourceSets, filters), LogVariance.Of([_fold.Target], filters));
    }

    private void RunBatch((int Repeat, Draw Draw)[] batch)
    {
        var filters = FitFilters(batch.Select(item => item.Draw));
        var source = new Lazy<Matrix[]>(() => LogVariance.OfMany(_sourceSets, filters));
        var target = LogVariance.OfMany([_fold.Target], filters);
        foreach (var (index, (repeat, draw)) in batch.Index())
        {
            Classify(repeat, draw, () => source.Value[index], target[index]);
        }
    }

    private Matrix[] FitFilters(IEnumerable<Draw> draws)
    {
        var calibrations = draws.Select(draw => ClassSums.Of(_fold.Target, draw.Trials, draw.Labels, Classes));
        return CommonSpatialPatterns.Fit([.. calibrations.Select(sums => _spatial.ClassCovariances(_fold.Source.Sums, sums))], FiltersPerEnd);
    }

    private void Classify(int repeat, Draw draw, Func<Matrix> source, Matrix target)
    {
        var (budget, tested) = (draw.Trials.Length, draw.Rest(target.Rows));
        var test = target.SelectRows(tested);
        var labelled = new LabelledAccess(
            new(() => new LabelledFeatures(source(), _sourceLabels, Classes)),
            new LabelledFeatures(target.SelectRows(draw.Trials), draw.Labels, Classes));
        foreach (var classifier in _classifiers.Where(classifier => budget > 0 || !classifier.NeedsLabelledTarget))
        {
            // What was guessed with no labels starts every repeat.
            var earlier = _guesses.GetValueOrDefault((classifier.Name, repeat)) ?? _guesses.GetValueOrDefault((classifier.Name, -1));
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

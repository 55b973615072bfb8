using BciPipeline.Decoding.Alignment;
using BciPipeline.Decoding.Classifiers;
using BciPipeline.Decoding.Spatial;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Transfer;

/// <summary>A spatial filter and its heads, fitted anew for every draw and budget of a fold (Wu et al. 2022).</summary>
public static class TransferPipeline
{
    /// <summary>
    /// The predictions by budget, then repeat, then head. Budget 0 has repeat 0 only, and nothing where a step needs labelled
    /// target trials. No head's predictions depend on which others run.
    /// </summary>
    /// <param name="bands">The same fold in each band of a filter bank, whose features stand side by side; usually one.</param>
    public static IReadOnlyList<Predictions> Run(
        IReadOnlyList<Fold> bands,
        CatalogueEntry<ISpatialFilter> spatial,
        Hyperparameters hyperparameters,
        IReadOnlyList<Head> heads,
        CancellationToken cancellation = default)
    {
        var (fold, filter) = (bands[0], spatial.Create(hyperparameters));
        var runner = new HeadRunner(heads, fold.Access, cancellation);
        var adapters = bands.Select(band => filter.Learn(band.Source, cancellation)).ToList();
        var cannotAlign = fold.Source.IsAligned && fold.Access != Access.Transductive;
        if (fold.Budgets.Contains(0) && !spatial.NeedsLabelledTarget && !cannotAlign && fold.Source.Subjects.Count > 0)
        {
            RunOne(0, Draw.Empty, _ => null);
        }

        if (filter is WeightedCsp csp && bands.Count == 1)
        {
            new CspBatches(fold, csp).Run(runner);
        }
        else
        {
            foreach (var (index, (repeat, draw)) in Fold.Calibrations(fold.Draws, fold.Budgets).Index())
            {
                RunOne(repeat, draw, band => band.References?[index]);
            }
        }

        return [.. runner.Predictions.OrderBy(predictions => predictions.Budget)];

        void RunOne(int repeat, Draw draw, Func<Fold, Whitener?> reference)
        {
            var parts = bands.Zip(adapters, (band, adapt) =>
            {
                var trials = reference(band)?.Apply(band.Target) ?? band.Target;
                var map = adapt(fold.Access == Access.Transductive
                    ? new VisibleTarget(trials, draw)
                    : new VisibleTarget(
                        trials.Select(draw.Trials), draw with { Trials = [.. Enumerable.Range(0, draw.Trials.Length)] }));
                return (map.Source, Target: map.Transform.Apply(trials));
            }).ToList();
            var source = LabelledFeatures.Beside(parts.ConvertAll(part => part.Source));
            runner.Run(repeat, draw, source, Matrix.Beside(parts.ConvertAll(part => part.Target)));
        }
    }
}

using BciPipeline.Decoding.Classifiers;
using BciPipeline.Decoding.Covariances;
using BciPipeline.Decoding.Spatial;
using BciPipeline.Decoding.Transfer;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Models;

/// <summary>A spatial filter and a head fitted on a source alone, for a new user who has labelled nothing.</summary>
/// <param name="Filters">One for each band.</param>
/// <param name="Kept">The features that a selection kept; null for all.</param>
/// <param name="Rule">
/// Null for a classifier that needs the new user's trials; it is fitted later, to <paramref name="Source"/>.
/// </param>
public sealed record Decoder(IReadOnlyList<ITrialTransform> Filters, int[]? Kept, IDecisionRule? Rule, LabelledFeatures? Source)
{
    /// <summary>Gives the predictions of <see cref="TransferPipeline"/> at budget 0.</summary>
    public static Decoder Fit(IReadOnlyList<SourceDomain> bands, ISpatialFilter filter, Head head, CancellationToken cancellation)
    {
        var nothing = new VisibleTarget(bands[0].Sets[0].Select([]), Draw.Empty);
        var maps = bands.Select(band => filter.Learn(band, cancellation)(nothing)).ToList();
        var source = LabelledFeatures.Beside(maps.ConvertAll(map => map.Source));
        var kept = head.Select(Uncalibrated(source), repeat: 0, budget: 0);
        source = kept is null ? source : source.Select(kept);
        var rule = head.Classifier.Create(head.Hyperparameters) is IInductiveClassifier inductive
            ? inductive.Fit(Uncalibrated(source) with { Cancellation = cancellation })
            : null;
        return new(maps.ConvertAll(map => map.Transform), kept, rule, rule is null ? source : null);
    }

    /// <summary>Trials × (classes − 1), for the same aligned trials in each band.</summary>
    public Matrix LogOdds(IReadOnlyList<CovarianceSet> bands, Head head)
    {
        var features = Matrix.Beside([.. Filters.Zip(bands, (filter, trials) => filter.Apply(trials))]);
        features = Kept is null ? features : features.SelectColumns(Kept);
        var rule = Rule ?? head.Classifier.Create(head.Hyperparameters).Fit(new(Uncalibrated(Source!), features, Guesses: null));
        return rule.LogOdds(features);
    }

    private static LabelledAccess Uncalibrated(LabelledFeatures source) =>
        new(source, new LabelledFeatures(() => source.Features.SelectRows([]), [], source.Classes));
}

using System.Text.Json.Nodes;
using BciPipeline.Decoding.Alignment;
using BciPipeline.Decoding.Covariances;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Train;

namespace BciPipeline.Stages.Align;

/// <summary>Fits a whitening matrix to each subject, from its trials alone.</summary>
public static class AlignStage
{
    private static readonly ArtifactKind<CovarianceSet> CovariancesKind =
        new(StageNames.Align, "covariances", 1, artifact => new(artifact.ReadMatrix("covariances")));

    private static readonly ArtifactKind<Whitener> WhitenerKind =
        new(
            StageNames.Align,
            "whitener",
            2,
            artifact => new(artifact.ReadMatrix("whitener"), (int)artifact.ReadJson("whitener")["rank"]!));

    /// <summary>Each trial's covariance, computed once so that no alignment or feature has to touch the samples again.</summary>
    public static Unit<CovarianceSet> Covariances(WorkGraph graph, PreparedSubject subject) =>
        Covariances(graph, new Domain(subject), Settings.Defaults, band: null);

    /// <summary>
    /// The same for a domain, shrunk as <paramref name="settings"/> say, in one band or else over the whole signal.
    /// </summary>
    public static Unit<CovarianceSet> Covariances(WorkGraph graph, Domain domain, Settings settings, FrequencyBand? band)
    {
        var own = domain.Mark(settings.Only(FeatureSettings.Shrinkage));
        own = band is null ? own : own.With(FeatureSettings.Bands, [band.Low, band.High]);
        return graph.Add(CovariancesKind, domain.Name, own, [domain.Subject.Trials], context =>
        {
            var all = Covariances(context.Read(domain.Subject.Trials), own, band, context.Cancellation);
            context.Output.WriteMatrix("covariances", domain.IsWhole ? all.Packed : all.Packed.SelectRows(domain.Trials));
        });
    }

    public static CovarianceSet Covariances(Trials trials, Settings settings, FrequencyBand? band, CancellationToken cancellation)
    {
        var (shrinkage, basis) = (settings.Get(FeatureSettings.Shrinkage).Method, band?.Basis(trials.Samples, trials.Rate));
        return CovarianceSet.FromTrials(trials.Values, trials.Channels.Count, trials.Samples, shrinkage, basis, cancellation);
    }

    public static Unit<Whitener> Whitener(WorkGraph graph, Unit<CovarianceSet> covariances, Settings settings) =>
        graph.Add(WhitenerKind, covariances.Name, settings.Only(AlignSettings.Method), [covariances], context =>
        {
            var whitener = context.Settings.Get(AlignSettings.Method).Method.Fit(context.Read(covariances), context.Cancellation);
            context.Output.WriteMatrix("whitener", whitener.Matrix);
            context.Output.WriteJson("whitener", new JsonObject { ["rank"] = whitener.Rank });
            if (whitener.Rank < whitener.Matrix.Rows)
            {
                context.Output.Notice("the covariances are rank-deficient, as after a common average or with a flat channel. "
                    + "Alignment and spatial filters work in the subspace that has signal.");
            }
        });
}

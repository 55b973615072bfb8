using System.Text.Json.Nodes;
using BciPipeline.Decoding.Alignment;
using BciPipeline.Decoding.Covariances;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Preprocess;

namespace BciPipeline.Stages.Align;

/// <summary>Fits a whitening matrix to each subject, from its trials alone.</summary>
public static class AlignStage
{
    private static readonly ArtifactKind<CovarianceSet> CovariancesKind =
        new(StageNames.Align, "covariances", 1, artifact => new(artifact.ReadMatrix("covariances")));

    private static readonly ArtifactKind<Whitener> WhitenerKind =
        new(StageNames.Align, "whitener", 1, artifact => new(artifact.ReadMatrix("whitener"), (int)artifact.ReadJson("whitener")["rank"]!));

    /// <summary>Each trial's covariance, computed once so that no alignment or feature has to touch the samples again.</summary>
    public static Unit<CovarianceSet> Covariances(WorkGraph graph, PreparedSubject subject) =>
        graph.Add(CovariancesKind, subject.Name, Settings.None, [subject.Trials], context =>
        {
            var trials = context.Read(subject.Trials);
            var covariances = CovarianceSet.FromTrials(trials.Values, trials.Channels.Count, trials.Samples, context.Cancellation);
            context.Output.WriteMatrix("covariances", covariances.Packed);
        });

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

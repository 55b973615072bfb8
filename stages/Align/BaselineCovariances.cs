using BciPipeline.Decoding.Covariances;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Stages.Ingest;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Align;

/// <summary>
/// The covariances of a session's <see cref="Baseline"/>, which give its alignment and its noise without any test trial.
/// </summary>
internal static class BaselineCovariances
{
    private static readonly ArtifactKind<CovarianceSet> Kind =
        new(StageNames.Align, "baseline-covariances", 1, artifact => new(artifact.ReadMatrix("covariances")));

    /// <param name="settled">The preprocess settings, with channels and rate settled.</param>
    public static Unit<CovarianceSet> Plan(WorkGraph graph, Subject subject, string session, Settings settled)
    {
        var own =
            settled.Only([.. PreprocessSettings.OfChain, CleaningSettings.Events]).With(TrajectorySettings.Planned, [session]);
        var runs = subject.Runs.Index().Where(each => each.Item.Session == session);
        var baseline =
            Baseline.Find(subject.Name, [.. runs.Select(each => (each.Index, each.Item.After(new(own, each.Item.Rate))))], own);
        if (!baseline.HasEyeTrials)
        {
            graph.Notice(
                "There are no eye runs, so alignment and noise covariance come from the first minute of a session, "
                    + "whose signal may be scored too.",
                subject.Name);
        }

        return graph.Add(Kind, subject.Name, own, [subject.Recordings], context =>
        {
            var covariances =
                baseline.Read(new RunSignals(context.Read(subject.Recordings), own).Preprocessed).ConvertAll(piece =>
            {
                var values = new float[piece.Channels * piece.Samples];
                piece.CopyTo(new(values, piece.Channels, piece.Samples));
                return CovarianceSet.FromTrials(values, piece.Channels, piece.Samples, context.Cancellation).Packed;
            });
            context.Output.WriteMatrix("covariances", Matrix.Stack(covariances));
        }, RunSignals.Memory(subject.Runs, own));
    }
}

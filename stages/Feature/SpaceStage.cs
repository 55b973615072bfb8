using BciPipeline.Common;
using BciPipeline.Decoding.Alignment;
using BciPipeline.Decoding.Sources;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Stages.Align;
using BciPipeline.Stages.Ingest;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Feature;

/// <summary>Plans each session's projection: alignment, then sLORETA and the mean over each region. Sees no kinematics.</summary>
internal static class SpaceStage
{
    private static readonly ArtifactKind<Matrix> KernelKind = MatrixFiles.Kind(StageNames.Feature, "kernel", 1);
    private static readonly ArtifactKind<Matrix> ProjectionKind = MatrixFiles.Kind(StageNames.Feature, "projection", 1);

    public static bool IsAligned(Settings settings) => settings.Get(AlignSettings.Method).Name != "none";

    /// <param name="head">Null for sensor space.</param>
    /// <param name="settled">The preprocess settings, with channels and rate settled.</param>
    public static List<LabelledBlock> Plan(
        WorkGraph graph, BlockedSubject subject, HeadModel? head, Settings settled, Settings settings)
    {
        var sessions = subject.Blocks.Select(block => block.Session).Distinct()
            .ToDictionary(session => session, session => Plan(graph, subject.Subject, session, head, settled, settings));
        var lags = settings.Get(TrajectorySettings.Lags);
        return
        [
            .. from block in subject.Blocks
               let space = sessions[block.Session]
               let features = new FeatureBlock(block.Trials, space.Projection, space.Kernel, lags)
               select new LabelledBlock(block.Session, block.Name, features, block.Kinematics),
        ];
    }

    private static (Unit<Matrix> Projection, Unit<Matrix>? Kernel) Plan(
        WorkGraph graph, Subject subject, string session, HeadModel? head, Settings settled, Settings settings)
    {
        var channels = settled.Get(PreprocessSettings.Channels);
        if (head is null && !IsAligned(settings))
        {
            return (graph.AddMatrix(
                ProjectionKind, "", settled.Only(PreprocessSettings.Channels), [], _ => Matrix.Identity(channels.Count)), null);
        }

        var baseline = BaselineCovariances.Plan(graph, subject, session, settled);
        Unit<Whitener>[] whitener = IsAligned(settings) ? [AlignStage.Whitener(graph, baseline, settings)] : [];
        Matrix Alignment(UnitContext context) =>
            whitener is [var unit] ? context.Read(unit).Matrix : Matrix.Identity(channels.Count);
        if (head is null)
        {
            return (graph.AddMatrix(ProjectionKind, subject.Name, Settings.None, whitener, Alignment), null);
        }

        // Aligned channels pass for electrodes. Whitening the leadfield with them would only undo the alignment.
        var leadfield = head.Leadfield(graph, subject, session, channels);
        var kernel = graph.AddMatrix(KernelKind, subject.Name, Settings.None, [leadfield, baseline, .. whitener], context =>
        {
            var noise = Alignment(context).Congruence(context.Read(baseline).Mean());
            return noise.Trace() > 0
                ? Sloreta.Kernel(context.Read(leadfield), noise) * Alignment(context)
                : throw new SubjectException(subject.Name, $"{subject.Name}, session {session}: every channel is flat. "
                    + "Check the recordings, or leave this subject out.");
        });
        return (graph.AddMatrix(ProjectionKind, subject.Name, head.Identity, [kernel],
            context => head.Cortex.RegionMeans(context.Read(kernel))), kernel);
    }
}

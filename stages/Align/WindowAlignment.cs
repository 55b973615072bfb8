using BciPipeline.Decoding.Alignment;
using BciPipeline.Decoding.Covariances;
using BciPipeline.Decoding.Streaming;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Align;

/// <summary>
/// Fits a whitening matrix to the windows of some trials: the mean over trials of each trial's mean over windows.
/// </summary>
internal static class WindowAlignment
{
    private static readonly ArtifactKind<CovarianceSet> MeansKind =
        new(StageNames.Align, "window-means", 1, artifact => new(artifact.ReadMatrix("covariances")));

    /// <summary>Null without alignment.</summary>
    public static ReferenceMean? MeanOf(Settings settings) => settings.Get(AlignSettings.Method).Name switch
    {
        "none" => null,
        "EA" => ReferenceMean.Arithmetic,
        "RA" or "PS" => ReferenceMean.Riemannian,
        var other => throw settings.Error(AlignSettings.Method, $"{other} cannot align signals. Use none, EA or RA."),
    };

    public static Unit<CovarianceSet> TrialMeans(SignalMethod method, Unit<Trials> trials)
    {
        var own = method.Settings.Only(AlignSettings.Method, WindowSettings.Length, WindowSettings.UpdateRate);
        return method.Graph.Add(MeansKind, trials.Name, own, [trials], context =>
        {
            var read = context.Read(trials);
            var means = method.Windowing.TrialMeans(read.Values, read.Samples, MeanOf(own)!.Value, context.Cancellation);
            context.Output.WriteMatrix("covariances", means.Packed);
        });
    }

    /// <summary>Null without alignment.</summary>
    public static Unit<Whitener>? Whitener(SignalMethod method, Unit<Trials> trials) =>
        MeanOf(method.Settings) is null ? null : AlignStage.Whitener(method.Graph, TrialMeans(method, trials), method.Settings);

    /// <summary>Without a whitener, it follows the stream, or only scales if the settings ask for no alignment.</summary>
    public static WindowAligner Aligner(Settings settings, Windowing windowing, Whitener? whitener) =>
        whitener is not null ? WindowAligner.Fixed(whitener.Matrix)
        : MeanOf(settings) is { } mean ? WindowAligner.Online(windowing, mean)
        : Unaligned(settings);

    public static WindowAligner Unaligned(Settings settings) =>
        WindowAligner.Scaling(settings.Get(WindowSettings.Unit) == "V" ? 1e-6f : 1);
}

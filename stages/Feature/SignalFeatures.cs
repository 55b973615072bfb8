using BciPipeline.Decoding.Covariances;
using BciPipeline.Decoding.Streaming;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Align;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Feature;

/// <summary>What networks and RiemannMDM learn from. Each set of trials is aligned by its own reference.</summary>
internal static class SignalFeatures
{
    private static readonly ArtifactKind<Trials> SignalsKind = Trials.Kind with { Stage = StageNames.Feature, Name = "signals" };

    private static readonly ArtifactKind<CovarianceSet> MeansKind =
        new(StageNames.Feature, "recentred-means", 1, artifact => new(artifact.ReadMatrix("covariances")));

    /// <summary>The trials as a network takes them. They are stored, so that all folds train on one copy.</summary>
    public static Unit<Trials> Signals(SignalMethod method, Unit<Trials> trials)
    {
        if (WindowAlignment.Whitener(method, trials) is { } whitener)
        {
            return method.Graph.Add(SignalsKind, trials.Name, Settings.None, [trials, whitener],
                context => Write(context, context.Read(trials), WindowAligner.Fixed(context.Read(whitener).Matrix)));
        }

        return method.Settings.Get(WindowSettings.Unit) == "uV"
            ? trials
            : method.Graph.Add(SignalsKind, trials.Name, method.Settings.Only(WindowSettings.Unit), [trials],
                context => Write(context, context.Read(trials), WindowAlignment.Unaligned(context.Settings)));
    }

    /// <summary>Each trial's Riemannian mean over its windows, recentred.</summary>
    public static Unit<CovarianceSet> RecentredMeans(SignalMethod method, Unit<Trials> trials)
    {
        var (means, whitener) = (WindowAlignment.TrialMeans(method, trials), WindowAlignment.Whitener(method, trials)!);
        return method.Graph.Add(MeansKind, trials.Name, Settings.None, [means, whitener],
            context => context.Output.WriteMatrix("covariances", context.Read(whitener).Apply(context.Read(means)).Packed));
    }

    private static void Write(UnitContext context, Trials trials, WindowAligner aligner)
    {
        using var file = Trials.Create(context.Output, trials.Channels, trials.Rate, trials.Count, trials.Samples);
        var aligned = new float[trials.Channels.Count * trials.Samples];
        for (var trial = 0; trial < trials.Count; trial++)
        {
            aligner.Apply(trials[trial], aligned);
            file.Write((long)trial * aligned.Length, aligned);
        }
    }
}

using BciPipeline.Common;
using BciPipeline.Decoding.Streaming;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Train;

/// <summary>Fits RiemannMDM's class means, and moves them towards a target who labelled some trials.</summary>
internal static class PrototypeTraining
{
    private static readonly ArtifactKind<Prototypes> SourceKind = new(StageNames.Train, "prototypes", 1, Read);
    private static readonly ArtifactKind<Prototypes> AdjustedKind = new(StageNames.Adapt, "adjusted-prototypes", 1, Read);

    public static Unit<Prototypes> Source(SignalMethod method, string fold, IReadOnlyList<LabelledTrials> sources)
    {
        var subjects = sources.Select(source => Recentred(method, source)).ToList();
        return method.Graph.Add(SourceKind, fold, Settings.None, [.. subjects.SelectMany(subject => subject.Units)], context =>
        {
            var labels = subjects.ConvertAll(subject => context.Read(subject.Labels));
            var present = labels.SelectMany(each => each.Values.Select(label => each.Classes[label]));
            if (labels[0].Classes.Except(present).FirstOrDefault() is { } absent)
            {
                throw new InputException($"RiemannMDM has no trial of {absent} to learn from. Raise train.runs or adapt.runs.");
            }

            var means = subjects.ConvertAll(subject => subject.Read(context));
            Write(context.Output, Prototypes.Fit(means, method.Classes, context.Cancellation));
        });
    }

    public static Unit<Prototypes> Adjusted(SignalMethod method, Unit<Prototypes> source, LabelledTrials calibration)
    {
        var (target, own) = (Recentred(method, calibration), method.Settings.Only(AdaptationSettings.Momentum));
        return method.Graph.Add(AdjustedKind, calibration.Trials.Name, own, [source, .. target.Units],
            context => Write(
                context.Output, context.Read(source).MovedTowards(target.Read(context), own.Get(AdaptationSettings.Momentum))));
    }

    private static SourceSubject Recentred(SignalMethod method, LabelledTrials trials) =>
        new(SignalFeatures.RecentredMeans(method, trials.Trials), trials.Labels);

    private static void Write(ArtifactWriter output, Prototypes prototypes) =>
        output.WriteMatrix("prototypes", prototypes.Means.Packed);

    private static Prototypes Read(Artifact artifact) => new(Means: new(artifact.ReadMatrix("prototypes")));
}

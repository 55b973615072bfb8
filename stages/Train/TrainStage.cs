using BciPipeline.Common;
using BciPipeline.Decoding.Covariances;
using BciPipeline.Decoding.Transfer;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Preprocess;

namespace BciPipeline.Stages.Train;

/// <summary>One subject's features with their labels.</summary>
public sealed record SourceSubject(Unit<CovarianceSet> Features, Unit<Labels> Labels)
{
    public IReadOnlyList<Unit> Units => [Features, Labels];

    public LabelledCovariances Read(UnitContext context) => new(context.Read(Features), context.Read(Labels).Values);
}

/// <summary>A fold's source model, and the trials from which adapted filters compute their features anew.</summary>
/// <param name="Sums">Null if there are no subjects.</param>
public sealed record SourceModel(IReadOnlyList<SourceSubject> Subjects, Unit<ClassSums>? Sums, bool IsAligned)
{
    public IEnumerable<Unit> Units => Sums is null ? [] : Subjects.SelectMany(subject => subject.Units).Prepend(Sums);

    public SourceDomain Read(UnitContext context, int classes, int channels) => new(
        [.. Subjects.Select(subject => subject.Read(context))],
        Sums is null ? ClassSums.Empty(classes, channels) : context.Read(Sums),
        IsAligned);
}

/// <summary>Sums up what a fold's source subjects teach. Nothing of the target is among its inputs.</summary>
public static class TrainStage
{
    private static readonly ArtifactKind<ClassSums> SubjectKind = new(StageNames.Train, "class-sums", 1, Read);
    private static readonly ArtifactKind<ClassSums> FoldKind = new(StageNames.Train, "source-model", 1, Read);

    public static Unit<ClassSums> ClassSumsOf(WorkGraph graph, SourceSubject subject) => graph.Add(
        SubjectKind, subject.Features.Name, Settings.None, subject.Units,
        context => Write(context.Output, ClassSums.Of(subject.Read(context), context.Read(subject.Labels).Classes.Count)));

    /// <param name="parts">The <see cref="ClassSumsOf"/> each source subject.</param>
    public static Unit<ClassSums> Pool(WorkGraph graph, string fold, IReadOnlyList<Unit<ClassSums>> parts) =>
        graph.Add(FoldKind, fold, Settings.None, parts, context =>
        {
            var total = ClassSums.Total(parts.Select(context.Read));
            Write(context.Output, total.Counts.AsSpan().IndexOf(0) is >= 0 and var missing
                ? throw new InputException(
                    $"the source has no trial of class {missing + 1} of ingest.classes. Change ingest.runs.")
                : total);
        });

    private static void Write(ArtifactWriter output, ClassSums sums)
    {
        output.WriteMatrix("sums", sums.Sums);
        output.WriteArray<int>("counts", sums.Counts);
    }

    private static ClassSums Read(Artifact artifact) =>
        new(artifact.ReadMatrix("sums"), artifact.ReadArray<int>("counts").Values);
}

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
public sealed record SourceModel(IReadOnlyList<SourceSubject> Subjects, Unit<ClassSums> Sums)
{
    public IEnumerable<Unit> Units => Subjects.SelectMany(subject => subject.Units).Prepend(Sums);

    public SourceDomain Read(UnitContext context) => new([.. Subjects.Select(subject => subject.Read(context))], context.Read(Sums));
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
        graph.Add(FoldKind, fold, Settings.None, parts, context => Write(context.Output, ClassSums.Total(parts.Select(context.Read))));

    private static void Write(ArtifactWriter output, ClassSums sums)
    {
        output.WriteMatrix("sums", sums.Sums);
        output.WriteArray<int>("counts", sums.Counts);
    }

    private static ClassSums Read(Artifact artifact) => new(artifact.ReadMatrix("sums"), artifact.ReadArray<int>("counts").Values);
}

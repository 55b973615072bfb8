using BciPipeline.Common;
using BciPipeline.Engine;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Ingest;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Models;

/// <summary>The work that fits one method of a study on all its subjects. It shares the study's artifacts.</summary>
public sealed record ModelExport(StudyPlan Study, IModelKind Kind, ModelPlan Plan)
{
    public IReadOnlyList<Unit> Units => Study.Graph.WithAncestors([Plan.Unit]);

    public static ModelExport Create(Manifest manifest, Workspace workspace, StudyOptions options, CancellationToken cancellation)
    {
        var picked = MethodGrid.Pick(MethodGrid.Define(manifest, Families.All), options.Methods);
        if (picked is not [var (family, method)])
        {
            var names = picked.Select(each => each.Method.Name).Distinct().ToList();
            throw new InputException(names.Count > 1
                ? $"A model holds one method. Choose it with --method: {string.Join(", ", names)}."
                : $"The study has {names[0]} under several kinds of access. Choose one with --set adapt.access=NAME.");
        }

        var kind = ModelKinds.All.FirstOrDefault(kind => kind.Selector == family.Selector) ?? throw new InputException(
            $"{method.Name} cannot be exported. Choose a method of {string.Join(" or ", ModelKinds.All.Select(each => each.Selector))}.");
        var graph = new WorkGraph();
        var cohort = IngestStage.Plan(graph, manifest.Points[0], workspace, options.Jobs, dryRun: false, cancellation);
        var study = new StudyPlan($"export of {method.Name}", manifest, workspace, graph, cohort, [method]);
        return new(study, kind, kind.Plan(study, method));
    }

    public ExportedModel Read(Results results) => new(
        Kind, Study.Methods[0].Name, Study.Cohort.Classes, Plan.Settings, Study.Cohort.Subjects.Count, Study.Cohort.IsSimulated,
        Plan.Weights(results));
}

using BciPipeline.Common;
using BciPipeline.Engine;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Ingest;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Models;

/// <summary>The work that fits one method of a study on all its subjects. It shares the study's artifacts.</summary>
public sealed record ModelExport(StudyPlan Study, IModelKind Kind, ModelPlan Plan)
{
    public IReadOnlyList<Unit> Units => Study.Graph.WithAncestors([Plan.Unit]);

    /// <param name="access">Chooses between methods of one name; null if there is no need to.</param>
    public static ModelExport Create(
        Manifest manifest, Workspace workspace, StudyOptions options, string? access, CancellationToken cancellation)
    {
        var (family, method) = Choose(MethodGrid.Define(manifest, Families.All), options.Methods, access);
        var kind = ModelKinds.All.FirstOrDefault(kind => kind.Selector == family.Selector) ?? throw new InputException(
            $"{method.Name} cannot be exported. "
            + $"Choose a method of {string.Join(" or ", ModelKinds.All.Select(each => each.Selector))}.");
        if (CleaningSettings.FirstGiven(method.Settings) is { } cleaning)
        {
            throw method.Settings.Error(cleaning, "cleaning is fitted to each session, so a model cannot carry it. "
                + "Export with --set preprocess.clean=null.");
        }

        var graph = new WorkGraph();
        var cohort = IngestStage.Plan(graph, manifest.Points[0], workspace, options.Jobs, dryRun: false, cancellation);
        var study = new StudyPlan($"export of {method.Name}", manifest, workspace, graph, cohort, [method]);
        return new(study, kind, kind.Plan(study, method));
    }

    public ExportedModel Read(Results results) => new(
        Kind, Study.Methods[0].Name, Study.Cohort.Classes, Plan.Settings, Plan.Subjects ?? Study.Cohort.Subjects.Count,
        Study.Cohort.IsSimulated, Plan.Weights(results))
    {
        Files = Study.Settings.Only(ExportedModel.FileKeys.Where(Study.Settings.IsGiven)),
    };

    private static (IMethodFamily Family, Method Method) Choose(
        List<(IMethodFamily Family, Method Method)> defined, IReadOnlyList<string> wanted, string? access)
    {
        var picked = MethodGrid.Pick(defined, wanted);
        var exact = picked.FindAll(each => wanted.Contains(each.Method.Name, StringComparer.OrdinalIgnoreCase));
        picked = exact is [] ? picked : exact;
        if (picked.Select(each => each.Method.Name).Distinct().ToList() is [_, _, ..] names)
        {
            throw new InputException($"A model holds one method. Choose it with --method: {string.Join(", ", names)}.");
        }

        var allowed = picked.FindAll(each => access?.Equals(each.Method.AccessName, StringComparison.OrdinalIgnoreCase) ?? true);
        return allowed is [var only]
            ? only
            : throw new InputException($"The study has {picked[0].Method.Name} with the access "
                + $"{string.Join(" or ", picked.Select(each => each.Method.AccessName))}. Choose one with --access.");
    }
}

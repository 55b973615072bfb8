using BciPipeline.Engine;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Evaluate.Summaries;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Tests.Replay;

/// <summary>Plans and runs a shipped study in this process, on a simulated cohort.</summary>
internal sealed class SimulatedStudy : IWorkObserver, IDisposable
{
    private readonly TemporaryFolder _folder = new();

    private Workspace Workspace => new(_folder["workspace"]);

    /// <param name="methods">Parted by commas; all if it is empty.</param>
    /// <param name="overrides">As for <c>--set</c>.</param>
    public Study Plan(string pipeline, string methods, params string[] overrides)
    {
        string[] all = ["ingest.path=null", "ingest.simulate.subjects=3", "ingest.simulate.trials=6", .. overrides];
        var manifest = Manifest.Load(
            Repository.File($"pipelines/{pipeline}.yaml"), Families.Settings, all.Select(Manifest.ParseOverride));
        var names = methods.Split(',', StringSplitOptions.RemoveEmptyEntries);
        return Study.Create(manifest, Workspace, new(names, Jobs: 2), CancellationToken.None);
    }

    public Results Run(Study study)
    {
        var results = Results.Find(Workspace.Store, study.Plan.Graph.Units, jobs: 1);
        var pending = study.Plan.Graph.Units.Where(unit => !results.Has(unit)).ToList();
        Assert.Empty(new LocalExecutor(Workspace, jobs: 2).Execute(pending, results, this, CancellationToken.None));
        return results;
    }

    /// <summary>The mean over subjects, under each method's name and access.</summary>
    public Dictionary<string, double> Means(Study study, string metric) => Run(study).Read(study.Evaluation).Summary.Scores
        .Where(scores => scores.Metric == metric)
        .ToDictionary(scores => $"{scores.Method.Name} {scores.Method.Access}", scores => MethodScores.Mean(scores.BySubject()));

    public void Tell(string message) => Assert.Fail(message);

    public void Planned(IReadOnlyList<Unit> units)
    {
    }

    public void Finished(Unit unit)
    {
    }

    public void Dispose() => _folder.Dispose();
}

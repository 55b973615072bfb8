using BciPipeline.Common;
using BciPipeline.Engine;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Formats.Npy;
using BciPipeline.Stages.Ingest;

namespace BciPipeline.Stages.Tests.Ingest;

/// <summary>Runs the ingest stage alone, from the YAML that a user would write under <c>ingest</c>.</summary>
internal sealed class IngestFixture : IWorkObserver, IDisposable
{
    public TemporaryFolder Folder { get; } = new();

    public WorkGraph Graph { get; private set; } = new();

    /// <summary>What the last ingest told the user.</summary>
    public string Notices { get; private set; } = "";

    private Workspace Workspace => new(Folder["workspace"]);

    public Cohort Plan(string yaml, bool dryRun = false)
    {
        var manifest = Manifest.Load(Folder.Write("study.yaml", $"ingest: {{ {yaml} }}"), IngestSettings.All, []);
        return IngestStage.Plan(Graph = new(), manifest.Points[0], Workspace, jobs: 2, dryRun, CancellationToken.None);
    }

    public string Refusal(string yaml) => Assert.ThrowsAny<InputException>(() => Plan(yaml)).Message;

    /// <summary>Every run of every subject, with its signal.</summary>
    public List<(Run Run, NpyArray<float> Signal)> Ingest(string yaml)
    {
        var cohort = Plan(yaml);
        var results = Results.Find(Workspace.Store, Graph.Units, jobs: 1);
        var pending = Graph.Units.Where(unit => !results.Has(unit)).ToList();
        Assert.Empty(new LocalExecutor(Workspace, jobs: 2).Execute(pending, results, this, CancellationToken.None));
        Notices = string.Join('\n', Notice.Summarise([.. Graph.Notices, .. results.NoticesOf(Graph.Units)]));
        return
        [
            .. cohort.Subjects.SelectMany(subject => results.Read(subject.Recordings).Runs.Select(
                (run, index) => (run, results.ArtifactOf(subject.Recordings).ReadArray<float>($"signal-{index}")))),
        ];
    }

    public void Warn(string message) => Assert.Fail(message);

    public void Dispose() => Folder.Dispose();
}

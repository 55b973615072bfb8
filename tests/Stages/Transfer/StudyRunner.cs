using BciPipeline.Common;
using BciPipeline.Engine;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Evaluate;
using BciPipeline.Stages.Models;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Tests.Transfer;

/// <summary>One set of predictions, with the labels of all the subject's trials.</summary>
internal sealed record Predicted(string Method, string Subject, string Session, PredictionSet Set, int[] Labels, int Classes)
{
    public IEnumerable<bool> Hits => Set.LogOdds.ToArray().Chunk(Classes - 1)
        .Zip(Set.Trials.ToArray(), (odds, trial) => ClassificationScoring.Decide(odds) == Labels[trial]);
}

/// <summary>Runs studies in this process as far as their predictions, all in one workspace.</summary>
public sealed class StudyRunner : IWorkObserver, IDisposable
{
    /// <summary>What every manifest here starts from: one method, and the first trials as the only draw.</summary>
    private const string Base = """
        preprocess.band: { low: 8, high: 30 }
        train.classifier: CLDA
        adapt: { labelled: [0], draws: chronological }
        """;

    public TemporaryFolder Folder { get; } = new();

    /// <summary>What the last study told the user.</summary>
    public string Notices { get; private set; } = "";

    /// <summary>The units that the last study had to run.</summary>
    public List<Unit> Made { get; } = [];

    private Workspace Workspace => new(Folder["workspace"]);

    public void Finished(Unit unit) => Made.Add(unit);

    public void Warn(string message) => Assert.Fail(message);

    public void Dispose() => Folder.Dispose();

    /// <param name="settings">Entries of a YAML map, such as "align.method: EA, train.spatial: TS".</param>
    internal Study Plan(string data, string settings, bool allowCommands = true) =>
        Study.Create(Load(data, settings), Workspace, new([], Jobs: 1, AllowCommands: allowCommands), CancellationToken.None);

    /// <param name="subject">The only target to predict; null for all.</param>
    internal List<Predicted> Predict(string data, string settings, string? subject = null)
    {
        var study = Plan(data, settings);
        var outcomes = study.Outcomes.Where(outcome => subject is null || outcome.Subject == subject).ToList();
        var results = Build(study.Plan.Graph, outcomes.SelectMany(outcome => outcome.Scores.Inputs));
        return
        [
            .. from outcome in outcomes
               let labels = results.Read(outcome.Predictions!.Labels)
               from each in outcome.Predictions!.Methods
               from set in results.Read(each.Predictions).Sets
               where set.Variant == each.Variant
               select new Predicted(
                   each.Method.Name, outcome.Subject, outcome.Predictions!.Session, set, labels.Values, labels.Classes.Count),
        ];
    }

    /// <summary>The message with which the study is refused before any work starts.</summary>
    internal string Refusal(string data, string settings) => Assert.ThrowsAny<InputException>(() => Plan(data, settings)).Message;

    /// <summary>Fits the study's method on all its subjects, and gives the model's path.</summary>
    internal string Export(string data, string settings)
    {
        var export = ModelExport.Create(Load(data, settings), Workspace, new([], Jobs: 1), access: null, CancellationToken.None);
        export.Read(Build(export.Study.Graph, export.Units)).Save(Folder["model.json"]);
        return Folder["model.json"];
    }

    private Manifest Load(string data, string settings)
    {
        Folder.Write("base.yaml", Base);
        var path = Folder.Write("study.yaml", $"{{ extends: base.yaml, ingest.path: {ValueKind.Quote(data)}, {settings} }}");
        return Manifest.Load(path, Families.Settings, []);
    }

    private Results Build(WorkGraph graph, IEnumerable<Unit> wanted)
    {
        var units = graph.WithAncestors(wanted);
        var results = Results.Find(Workspace.Store, units, jobs: 1);
        Made.Clear();
        var failures = new Builder(results, new LocalExecutor(Workspace, jobs: 1), this, CancellationToken.None).Build(units);
        Notices = string.Join('\n', Notice.Summarise([.. graph.Notices, .. results.NoticesOf(units)]));
        return failures is [var failure, ..] ? throw new UnitFailedException(failure) : results;
    }
}

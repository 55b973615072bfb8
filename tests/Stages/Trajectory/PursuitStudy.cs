using BciPipeline.Common;
using BciPipeline.Datasets;
using BciPipeline.Datasets.Simulation;
using BciPipeline.Engine;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Formats;
using BciPipeline.Formats.Edf;
using BciPipeline.Stages.Evaluate;
using BciPipeline.Stages.Ingest;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Tests.Trajectory;

/// <summary>The shipped trajectory study, cut down to Sensor-Ind, on a small simulated cohort that a test may alter.</summary>
internal sealed class PursuitStudy : IWorkObserver, IDisposable
{
    public PursuitStudy(int subjects = 1, int sessions = 1, int trials = 3, double effect = 1, SimulatedFormat format = default)
    {
        var pursuit = new SimulationSettings { Tasks = [Classes.Pursuit], Runs = 2, Rate = 100, Format = format };
        SimulatedCohort.Write(
            Folder["data"], pursuit with { Subjects = subjects, Sessions = sessions, Trials = trials, Effect = effect });
    }

    public string[] Overrides { get; init; } =
    [
        "align.method=none", "feature.space=sensor", "adapt.strategy=Ind", "train.pls.max-components=12",
        "evaluate.shuffles=0", "evaluate.baseline=null",
    ];

    public TemporaryFolder Folder { get; } = new();

    public string Pipeline { get; set; } = "pipelines/trajectory.yaml";

    public Study Study { get; private set; } = null!;

    public Results Results { get; private set; } = new();

    public string Notices =>
        string.Join('\n', Notice.Summarise([.. Study.Plan.Graph.Notices, .. Results.NoticesOf(Study.Plan.Graph.Units)]));

    private Workspace Workspace => new(Folder["workspace"]);

    /// <summary>A file of the first subject's first session.</summary>
    public string PathOf(string ending) => Folder[$"data/sub-01/ses-1/eeg/sub-01_ses-1_{ending}"];

    public string RunPath(int run) => PathOf($"task-pursuit_run-{run}_eeg.edf");

    public Signals Read(int run)
    {
        using var recording = RecordingFile.Open(RunPath(run));
        float[][] values =
            [.. recording.Channels.Select(channel => Array.ConvertAll(recording.Read(channel), value => (float)value))];
        return new([.. recording.Channels.Select(channel => channel.Label)], 100, values, recording.Events)
        { IsSimulated = true };
    }

    public void Rewrite(int run, Func<Signals, Signals> change)
    {
        var changed = change(Read(run));
        AtomicFile.Write(RunPath(run), stream => EdfWriter.Write(stream, changed));
    }

    /// <param name="settings">As for --set.</param>
    public Study Plan(params string[] settings)
    {
        string[] all = [$"ingest.path={ValueKind.Quote(Folder["data"])}", .. Overrides, .. settings];
        var manifest = Manifest.Load(Repository.File(Pipeline), Families.Settings, all.Select(Manifest.ParseOverride));
        return Study = Study.Create(manifest, Workspace, new([], Jobs: 1), CancellationToken.None);
    }

    /// <summary>
    /// Runs the study, and gives the first subject's scores by method and metric, each with a value for each block.
    /// </summary>
    public ILookup<string, double> Run(params string[] settings)
    {
        var units = Plan(settings).Plan.Graph.Units;
        Results = Results.Find(Workspace.Store, units, jobs: 1);
        var pending = units.Where(unit => !Results.Has(unit)).ToList();
        if (new LocalExecutor(Workspace, jobs: 1).Execute(pending, Results, this, CancellationToken.None) is [var failure, ..])
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(failure.Error);
        }

        return File.ReadLines(Results.Read(Study.Evaluation).Artifact.PathOf(Evaluation.ScoresFile))
            .Select(line => line.Split(','))
            .Where(row => row[2] == Study.Targets[0]).ToLookup(row => $"{row[0]} {row[7]}", row => double.Parse(row[8]));
    }

    public string Refusal(params string[] settings) => Assert.ThrowsAny<InputException>(() => Run(settings)).Message;

    public IEnumerable<Unit> Units(string kind) => Study.Plan.Graph.Units.Where(unit => unit.Recipe.Kind == kind);

    public void Warn(string message) => Assert.Fail(message);

    public void Dispose() => Folder.Dispose();
}

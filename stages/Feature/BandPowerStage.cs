using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Stages.Ingest;
using BciPipeline.Stages.Preprocess;

namespace BciPipeline.Stages.Feature;

/// <summary>One session of one subject, with the settings of a method in which channels and rate are settled.</summary>
internal sealed record SubjectSession(Subject Subject, string Name, Unit<Labels> Labels, Settings Settings)
{
    private static readonly Setting<string> Key = new("session", ValueKind.Text, "The session that a unit is about.");

    /// <summary>For planning. A running unit has <see cref="LayoutIn"/>.</summary>
    public SessionLayout Layout => field ??= new(Subject.Runs, Name, Settings, Settings.Get(BandPowerSettings.Step));

    /// <summary>Plans a unit that reads the given settings and inputs, and may ask for the session's layout.</summary>
    public Unit<T> Add<T>(
        WorkGraph graph, ArtifactKind<T> kind, IEnumerable<Setting> read, IEnumerable<Unit> inputs, Action<UnitContext> work,
        bool readsSignal = false)
        where T : class => graph.Add(
            kind, Subject.Name, Settings.Only([.. read, PreprocessSettings.Rate, BandPowerSettings.Step]).With(Key, Name),
            [Subject.Recordings, .. inputs], work, readsSignal ? RunSignals.Memory(Subject.Runs, Settings) : 0);

    public SessionLayout LayoutIn(UnitContext context) =>
        new(context.Read(Subject.Recordings).Runs, Name, context.Settings, context.Settings.Get(BandPowerSettings.Step));
}

/// <summary>The vector of log band powers at every tick of a recorded session, each from the past alone.</summary>
internal static class BandPowerStage
{
    private static readonly ArtifactKind<Matrix> Kind =
        new(StageNames.Feature, "band-powers", 1, artifact => artifact.ReadMatrix("features"));

    public static IReadOnlyList<Setting> Read { get; } = [.. PreprocessSettings.OfChain, .. BandPowerSettings.All];

    public static Unit<Matrix> Plan(WorkGraph graph, SubjectSession session) => session.Add(graph, Kind, Read, [], context =>
    {
        var (layout, powers) = (session.LayoutIn(context), BandPowerSettings.Create(context.Settings));
        var signals = new RunSignals(context.Read(session.Subject.Recordings), context.Settings);
        var features = new Matrix(layout.Timeline.Ticks, powers.Count);
        foreach (var trials in layout.Timeline.Trials.GroupBy(trial => trial.Run))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            powers.ReadRun(layout.Signal(signals, trials.Key), trials, features);
        }

        context.Output.WriteMatrix("features", features);
    }, readsSignal: true);
}

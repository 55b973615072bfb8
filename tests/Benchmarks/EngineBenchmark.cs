using BciPipeline.Engine;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;

namespace BciPipeline.Benchmarks;

/// <summary>What the engine costs when the units cost nothing: planning, looking up and recording 100 subjects × 100 steps.</summary>
internal sealed class EngineBenchmark : IBenchmark, IWorkObserver
{
    private const int Subjects = 100, Steps = 100, Units = Subjects * Steps;

    private static readonly Setting<int> Step = new("step", ValueKind.Integer(), "Tells a subject's units apart.");
    private static readonly ArtifactKind<int[]> Kind = new("count", "value", 1, artifact => artifact.ReadArray<int>("value").Values);

    public IEnumerable<Row> Run(Bench bench)
    {
        var workspace = new Workspace(bench.NewFolder());
        yield return Row.Within("engine overhead per cached unit, 10,000 units", Bench.Median(() => Build(workspace), repeats: 3) / Units, atMost: 0.002);
    }

    private void Build(Workspace workspace)
    {
        var (graph, jobs) = (new WorkGraph(), Environment.ProcessorCount);
        for (var subject = 0; subject < Subjects; subject++)
        {
            Unit[] inputs = [];
            for (var step = 0; step < Steps; step++)
            {
                inputs = [graph.Add(Kind, $"{subject}", Settings.None.With(Step, step), inputs, context => context.Output.WriteArray("value", [0]))];
            }
        }

        new StudyLedger(workspace).Record("engine", "engine", graph.Units.Select(unit => unit.Id));
        var builder = new Builder(Results.Find(workspace.Store, graph.Units, jobs), new LocalExecutor(workspace, jobs), this, default);
        if (builder.Build(graph.Units) is [var failure, ..])
        {
            throw new UnitFailedException(failure);
        }
    }
}

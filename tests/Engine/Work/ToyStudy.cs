using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;

namespace BciPipeline.Engine.Tests.Work;

/// <summary>Numbers, their squares and the sum of those: a graph small enough to check by eye.</summary>
internal sealed class ToyStudy : IWorkObserver
{
    private static readonly Setting<int> Number = new("number", ValueKind.Integer(), "What a leaf holds.");

    public ToyStudy(Workspace workspace, params int[] numbers)
    {
        Workspace = workspace;
        Leaves = [.. numbers.Select((number, i) => Graph.Add(
            Kind("load"), $"n{i}", Settings.None.With(Number, number), [], context => Store(context, context.Settings.Get(Number))))];
        var squares = Leaves.ConvertAll(leaf => Graph.Add(Kind("square"), leaf.Name, Settings.None, [leaf], context =>
            Store(context, checked(context.Read(leaf)[0] * context.Read(leaf)[0]))));
        Sum = Graph.Add(Kind("sum"), "", Settings.None, squares, context => Store(context, squares.Sum(square => context.Read(square)[0])));
    }

    public Workspace Workspace { get; }

    public WorkGraph Graph { get; } = new();

    public List<Unit<int[]>> Leaves { get; }

    public Unit<int[]> Sum { get; }

    public List<string> Warnings { get; } = [];

    public static ArtifactKind<int[]> Kind(string stage) => new(stage, "value", 1, artifact => artifact.ReadArray<int>("value").Values);

    public static void Store(UnitContext context, int value) => context.Output.WriteArray("value", [value]);

    public Builder Start(bool keepGoing = false, CancellationToken cancellation = default) =>
        new(Results.Find(Workspace.Store, Graph.Units, 2), new LocalExecutor(Workspace, 2, keepGoing), this, cancellation);

    public (int Sum, string[] Made) Run()
    {
        var builder = Start();
        Assert.Empty(builder.Build(Graph.Units));
        return (builder.Repairing(() => builder.Results.Read(Sum)[0]), [.. builder.Made.Select(unit => $"{unit}").Order()]);
    }

    public void Warn(string message) => Warnings.Add(message);
}

using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Manifests;

namespace BciPipeline.Engine.Work;

/// <summary>All that a running unit can reach.</summary>
public sealed class UnitContext
{
    private readonly Unit _unit;
    private readonly Results _results;
    private readonly Workspace _workspace;

    internal UnitContext(Unit unit, Results results, Workspace workspace, ArtifactWriter output, CancellationToken cancellation) =>
        (_unit, _results, _workspace, Output, Cancellation) = (unit, results, workspace, output, cancellation);

    /// <summary>The subject or fold.</summary>
    public string Name => _unit.Name;

    public Settings Settings => _unit.Settings;

    public ArtifactWriter Output { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>A file in which long work may keep its progress. It outlives a crash, and is removed when the unit succeeds.</summary>
    public string CheckpointPath => _workspace.CheckpointOf(_unit);

    /// <summary>Reads a declared input. The value is shared with other units, so it must not be changed.</summary>
    public T Read<T>(Unit<T> input)
        where T : class => _results.Read(Declared(input));

    /// <summary>How long it took to make a declared input.</summary>
    public double SecondsOf(Unit input) => _results.ArtifactOf(Declared(input)).Record.Seconds;

    private TUnit Declared<TUnit>(TUnit input)
        where TUnit : Unit =>
        _unit.Inputs.Contains(input) ? input : throw new InvalidOperationException($"'{_unit}' reads '{input}', which is not its input.");
}

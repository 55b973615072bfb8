namespace BciPipeline.Engine.Work;

/// <summary>Runs units whose other inputs exist, and adds their artifacts to the results.</summary>
public interface IExecutor
{
    /// <param name="units">Each after those of its inputs that are among them.</param>
    /// <returns>The units that failed. Those that depend on them were not run.</returns>
    IReadOnlyList<Failure> Execute(IReadOnlyList<Unit> units, Results results, IWorkObserver observer, CancellationToken cancellation);
}

public sealed record Failure(Unit Unit, Exception Error);

/// <summary>Hears of progress, from any thread.</summary>
public interface IWorkObserver
{
    void Planned(IReadOnlyList<Unit> units)
    {
    }

    void Finished(Unit unit)
    {
    }

    void Tell(string message)
    {
    }

    void Warn(string message) => Tell($"warning: {message}");
}

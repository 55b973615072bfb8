using BciPipeline.Engine.Artifacts;

namespace BciPipeline.Engine.Work;

/// <summary>Makes the artifacts that are missing, and makes again those that turn out to be damaged.</summary>
public sealed class Builder(Results results, IExecutor executor, IWorkObserver observer, CancellationToken cancellation)
{
    private const int MaximumRepairs = 3;

    private readonly List<Unit> _made = [];
    private readonly Dictionary<Unit, int> _repairs = [];

    public Results Results => results;

    /// <summary>The units that had to run.</summary>
    public IReadOnlyList<Unit> Made => _made;

    /// <param name="units">Each after its inputs.</param>
    public IReadOnlyList<Failure> Build(IReadOnlyList<Unit> units)
    {
        while (true)
        {
            var missing = Missing(units);
            if (missing.Count == 0)
            {
                return [];
            }

            foreach (var unit in missing.Where(results.Damage.ContainsKey))
            {
                observer.Warn($"{results.Damage[unit]} Making '{unit}' again.");
            }

            observer.Planned(missing);
            var failures = executor.Execute(missing, results, observer, cancellation);
            _made.AddRange(missing.Where(results.Has));
            var damage = failures.Select(failure => failure.Error).OfType<DamagedArtifactException>().DistinctBy(d => d.Artifact.Id).ToList();
            if (damage.Count == 0)
            {
                return failures;
            }

            damage.ForEach(each => Reject(each));
        }
    }

    /// <summary>Runs <paramref name="read"/>, and again after repairing any damaged artifact that it meets.</summary>
    public T Repairing<T>(Func<T> read)
    {
        while (true)
        {
            try
            {
                return read();
            }
            catch (DamagedArtifactException damage)
            {
                if (Build([Reject(damage)]) is [var failure, ..])
                {
                    throw new UnitFailedException(failure);
                }
            }
        }
    }

    private Unit Reject(DamagedArtifactException damage)
    {
        var unit = results.Reject(damage);
        return (_repairs[unit] = _repairs.GetValueOrDefault(unit) + 1) <= MaximumRepairs
            ? unit
            : throw new IOException($"{damage.Message} It was made again {MaximumRepairs} times, so check the disk.");
    }

    private List<Unit> Missing(IReadOnlyList<Unit> units)
    {
        List<Unit> missing = [];
        HashSet<Unit> seen = [];
        foreach (var unit in units)
        {
            Visit(unit);
        }

        return missing;

        void Visit(Unit unit)
        {
            if (!results.Has(unit) && seen.Add(unit))
            {
                foreach (var input in unit.Inputs)
                {
                    Visit(input);
                }

                missing.Add(unit);
            }
        }
    }
}

public sealed class UnitFailedException(Failure failure) : Exception($"{failure.Unit}: {failure.Error.Message}", failure.Error);

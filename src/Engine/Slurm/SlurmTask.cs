using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Engine.Work;

namespace BciPipeline.Engine.Slurm;

/// <summary>The files through which one task of a job array learns its units and answers.</summary>
/// <param name="Stem">Their path without an extension.</param>
public sealed record SlurmTask(string Stem)
{
    internal string Log => Stem + ".log";

    /// <summary>Whether the task's script got as far as writing to the workspace.</summary>
    internal bool HasStarted => File.Exists(Stem + ".started");

    private string UnitsFile => Stem + ".units";

    private string FailuresFile => Stem + ".failures";

    /// <summary>Runs on the node. Units whose inputs were lost with another task are left for the next attempt.</summary>
    public IReadOnlyList<Failure> Run(Func<WorkGraph> plan, Func<IReadOnlyList<Unit>, Builder> start)
    {
        var ids = File.ReadAllLines(UnitsFile);
        try
        {
            var graph = plan();
            var own = graph.Units.Where(unit => ids.Contains(unit.Id)).ToList();
            if (own.Count < ids.Length)
            {
                throw new InputException("A node planned other work than was submitted, so the data or the tool changed meanwhile. Run the study again.");
            }

            var builder = start(graph.WithAncestors(own));
            List<Unit> possible = [];
            own.ForEach(unit => possible.AddRange(unit.Inputs.All(input => builder.Results.Has(input) || possible.Contains(input)) ? [unit] : []));
            var failures = builder.Build(possible);
            Answer(failures.Select(failure => (own.Contains(failure.Unit) ? failure.Unit.Id : ids[0], failure.Error)));
            return failures;
        }
        catch (InputException error)
        {
            Answer([(ids[0], new InputException($"on the node {Environment.MachineName}: {error.Message}"))]);
            throw;
        }
    }

    internal void Assign(IEnumerable<Unit> units) => File.WriteAllLines(UnitsFile, units.Select(unit => unit.Id));

    internal IEnumerable<Failure> Failures(IReadOnlyList<Unit> units) => File.Exists(FailuresFile)
        ? JsonNode.Parse(File.ReadAllBytes(FailuresFile)).ToArray(entry => new Failure(
            units.First(unit => unit.Id == (string)entry["unit"]!),
            (bool)entry["bad_input"]!
                ? new InputException((string)entry["message"]!)
                : new ExternalFailureException($"{entry["message"]} See {Log}.")))
        : [];

    private void Answer(IEnumerable<(string Unit, Exception Error)> failures)
    {
        var entries = failures.ToJsonArray(failure => new JsonObject
        {
            ["unit"] = failure.Unit,
            ["bad_input"] = failure.Error is InputException,
            ["message"] = failure.Error.Message,
        });
        if (entries.Count > 0)
        {
            AtomicFile.WriteText(FailuresFile, entries.ToJsonString());
        }
    }
}

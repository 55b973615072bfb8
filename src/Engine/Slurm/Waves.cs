using BciPipeline.Engine.Work;

namespace BciPipeline.Engine.Slurm;

/// <summary>
/// Cuts a graph into few tasks. The units of one subject or fold stay together for as long as they need nothing from
/// another, so a study is usually three waves: subjects, folds, summary.
/// </summary>
public static class Waves
{
    /// <param name="units">Each after its inputs.</param>
    /// <param name="batch">A task takes further subjects or folds until it has this many units.</param>
    /// <returns>Waves of tasks of units. A task needs nothing from another task of its own or a later wave.</returns>
    public static List<List<List<Unit>>> Of(IReadOnlyList<Unit> units, int batch)
    {
        Dictionary<Unit, int> waveOf = [];
        foreach (var unit in units)
        {
            waveOf[unit] = unit.Inputs.Where(waveOf.ContainsKey)
                .Select(input => waveOf[input] + (input.Name == unit.Name ? 0 : 1))
                .DefaultIfEmpty(0)
                .Max();
        }

        return [.. units.GroupBy(unit => waveOf[unit]).OrderBy(wave => wave.Key).Select(wave => Tasks(wave, batch))];
    }

    private static List<List<Unit>> Tasks(IEnumerable<Unit> wave, int batch)
    {
        List<List<Unit>> tasks = [[]];
        foreach (var group in wave.GroupBy(unit => unit.Name))
        {
            if (tasks[^1].Count >= batch)
            {
                tasks.Add([]);
            }

            tasks[^1].AddRange(group);
        }

        return tasks;
    }
}

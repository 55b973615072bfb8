using System.Text.Json.Nodes;
using BciPipeline.Engine.Artifacts;

namespace BciPipeline.Engine.Work;

/// <summary>Says why a unit would run, by setting it beside the most similar artifact in the store.</summary>
public sealed class Explanation(ArtifactStore store, Results results)
{
    private const int LongestValue = 60;

    private readonly ILookup<(string, string, string), Recipe> _earlier =
        store.All().Select(artifact => artifact.Record.Recipe).ToLookup(recipe => (recipe.Stage, recipe.Kind, recipe.Name));

    public string Why(Unit unit)
    {
        if (results.Damage.ContainsKey(unit))
        {
            return "its artifact is damaged";
        }

        var nearest = _earlier[(unit.Stage, unit.Recipe.Kind, unit.Name)]
            .Select(earlier => (Own: OwnChanges(earlier, unit.Recipe), Inputs: InputChanges(earlier, unit)))
            .OrderBy(changes => changes.Own.Count)
            .ThenBy(changes => changes.Inputs.Count)
            .FirstOrDefault();
        return nearest.Own is null ? "not made yet" : string.Join("; ", nearest.Own.Concat(nearest.Inputs));
    }

    private static List<string> OwnChanges(Recipe before, Recipe now)
    {
        var (old, current) = (Values(before), Values(now));
        List<string> changes = before.CodeVersion == now.CodeVersion ? [] : ["the code changed"];
        foreach (var key in current.Keys.Union(old.Keys))
        {
            var (from, to) = (old.GetValueOrDefault(key, "unset"), current.GetValueOrDefault(key, "unset"));
            if (from != to)
            {
                changes.Add(from.Length + to.Length > LongestValue ? $"{key} changed" : $"{key} changed from {from} to {to}");
            }
        }

        return changes;
    }

    private static List<string> InputChanges(Recipe before, Unit unit) =>
        unit.Inputs.Where(input => !before.Inputs.Contains(input.Id)).ToList() switch
        {
            [] => before.Inputs.SequenceEqual(unit.Recipe.Inputs) ? [] : ["it has fewer inputs"],
            [var one] => [$"its input '{one}' changed"],
            var many => [$"{many.Count} of its inputs changed"],
        };

    private static Dictionary<string, string> Values(Recipe recipe) =>
        JsonNode.Parse(recipe.Settings)!.AsObject().ToDictionary(entry => entry.Key, entry => entry.Value?.ToJsonString() ?? "null");
}

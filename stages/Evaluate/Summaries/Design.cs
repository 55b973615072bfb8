using System.Text.Json;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Evaluate.Summaries;

/// <summary>A setting in which the methods of a study differ, with its values in the order of the manifest.</summary>
public sealed record Factor(string Key, IReadOnlyList<string> Levels)
{
    /// <summary>The level of a method that has no value for the setting.</summary>
    internal const string Unset = "default";

    public IReadOnlyList<string> Values => [.. Levels.Where(level => level != Unset)];
}

/// <summary>The grid behind a study's methods.</summary>
public sealed class Design
{
    private readonly OrderedDictionary<MethodId, Dictionary<string, string>> _settings = [];

    public Design(IReadOnlyList<Method> methods)
    {
        foreach (var method in methods)
        {
            _settings[MethodId.Of(method)] = method.Settings.Entries.ToDictionary(
                entry => entry.Key, entry => Plain(entry.Value));
        }

        // The first factor of a grid is the one that changes least often from one method to the next.
        Factors =
        [
            .. _settings.Values.SelectMany(settings => settings.Keys).Distinct()
                .Select(key => new Factor(key, [.. Methods.Select(method => Level(method, key)).Distinct()]))
                .Where(factor => factor.Levels.Count > 1)
                .OrderByDescending(factor => Methods.TakeWhile(method => Level(method, factor.Key) == factor.Levels[0]).Count()),
        ];
    }

    public IReadOnlyList<MethodId> Methods => _settings.Keys;

    public IReadOnlyList<Factor> Factors { get; }

    /// <summary>The settings that are the same for all methods.</summary>
    public IEnumerable<KeyValuePair<string, string>> Shared =>
        SettingsOf(Methods[0]).Where(setting => Factors.All(factor => factor.Key != setting.Key));

    /// <summary>Every setting of a method that has a value, as plain text.</summary>
    public IReadOnlyDictionary<string, string> SettingsOf(MethodId method) => _settings.GetValueOrDefault(method) ?? [];

    public string Level(MethodId method, string key) => SettingsOf(method).GetValueOrDefault(key, Factor.Unset);

    /// <summary>The levels of every factor but one, which are the same for methods that differ in that one alone.</summary>
    internal string LevelsBesides(MethodId method, Factor factor) =>
        string.Join('\n', Factors.Where(other => other != factor).Select(other => Level(method, other.Key)));

    internal IEnumerable<string> Lines() => Methods.Select(method =>
        $"{method.Name}, {method.Access}: {string.Join(", ", Factors.Select(factor => $"{factor.Key} {Level(method, factor.Key)}"))}");

    private static string Plain(string json) =>
        json[0] != '"' ? json : json.Contains('\\') ? JsonElement.Parse(json).GetString()! : json[1..^1];
}

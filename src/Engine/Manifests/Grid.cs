using BciPipeline.Common;

namespace BciPipeline.Engine.Manifests;

/// <summary>Checks layers of YAML against the known settings, and spells out every combination of their lists.</summary>
internal sealed class Grid(IReadOnlyList<Setting> known)
{
    private const int MaximumPoints = 10_000;

    private readonly Dictionary<string, Setting> _settings = known.ToDictionary(s => s.Key, StringComparer.OrdinalIgnoreCase);

    /// <summary>Flattens a map into dotted keys. Each names a setting, or a group whose value is a list or nothing.</summary>
    public IEnumerable<Assignment> Flatten(MapNode map, string prefix = "")
    {
        foreach (var (name, value) in map.Entries)
        {
            var key = prefix + name.Text.Trim();
            if (_settings.TryGetValue(key, out var setting))
            {
                yield return new(setting.Key, value);
            }
            else if (!Beneath(key).Any())
            {
                throw Unknown(key, prefix, name.Origin);
            }
            else if (value is MapNode inner)
            {
                foreach (var assignment in Flatten(inner, key + "."))
                {
                    yield return assignment;
                }
            }
            else
            {
                yield return new(key.ToLowerInvariant(), value);
            }
        }
    }

    /// <summary>Every combination of the values. A later assignment replaces earlier ones to the same key or beneath it.</summary>
    public List<Settings> Expand(Settings start, IReadOnlyList<Assignment> assignments)
    {
        List<Settings> points = [start];
        for (var i = 0; i < assignments.Count; i++)
        {
            var assignment = assignments[i];
            if (assignments.Skip(i + 1).Any(later => later.Covers(assignment.Key)))
            {
                continue;
            }

            var alternatives = Alternatives(assignment);
            if ((long)points.Count * alternatives.Count > MaximumPoints)
            {
                throw assignment.Value.Origin.Error($"the grid has over {MaximumPoints} points. Shorten its lists.");
            }

            points = [.. points.SelectMany(point => alternatives.SelectMany(apply => apply(point)))];
        }

        return points;
    }

    private List<Func<Settings, IEnumerable<Settings>>> Alternatives(Assignment assignment)
    {
        var (key, node) = assignment;
        var setting = _settings.GetValueOrDefault(key);
        var isGrid = node is ListNode list
            && (setting is not { IsList: true } || (!setting.StudyWide && list.Items is [ListNode, ..]));
        var values = isGrid ? ((ListNode)node).Items : [node];
        if (values.Count == 0)
        {
            throw node.Origin.Error($"{key} is an empty list. Give it a value, or leave it out.");
        }

        if (values.Count > 1 && (setting?.StudyWide ?? Beneath(key).Any(member => member.StudyWide)))
        {
            throw node.Origin.Error($"{key} holds for the whole study, so it cannot be a grid. Give it one value.");
        }

        return [.. values.Select(value => setting is null ? SetGroup(key, value) : Set(setting, value))];
    }

    private static Func<Settings, IEnumerable<Settings>> Set(Setting setting, Node node)
    {
        var value = node is NullNode ? null : setting.Parse(node);
        return point => [point.With(setting.Key, value)];
    }

    private Func<Settings, IEnumerable<Settings>> SetGroup(string key, Node node)
    {
        List<Assignment> members = node switch
        {
            MapNode map => [.. Flatten(map, key + ".")],
            NullNode or TextNode { Text: "none" } => [],
            _ => throw node.Origin.Error(
                $"{key} takes a map with the keys {string.Join(", ", NamesBeneath(key + "."))}, not {node.Description}."),
        };
        return point => Expand(Beneath(key).Aggregate(point, (cleared, member) => cleared.With(member.Key, null)), members);
    }

    private IEnumerable<Setting> Beneath(string group) =>
        known.Where(setting => setting.Key.StartsWith(group + ".", StringComparison.OrdinalIgnoreCase));

    private IEnumerable<string> NamesBeneath(string prefix) => known
        .Where(setting => setting.Key.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))
        .Select(setting => setting.Key[prefix.Length..].Split('.')[0])
        .Distinct();

    private InputException Unknown(string key, string prefix, Origin origin)
    {
        var name = key[prefix.Length..];
        var misplaced = known.FirstOrDefault(setting => setting.Key.EndsWith("." + name, StringComparison.OrdinalIgnoreCase));
        var neighbours = name.Contains('.')
            ? known.Select(setting => setting.Key)
            : NamesBeneath(prefix).Concat(prefix == "" ? Manifest.OwnKeys : []).Select(neighbour => prefix + neighbour);
        return origin.Error($"unknown key '{key}'. Did you mean '{misplaced?.Key ?? Spelling.Nearest(key, neighbours)}'?");
    }
}

internal sealed record Assignment(string Key, Node Value)
{
    public bool Covers(string key) => key == Key || key.StartsWith(Key + ".", StringComparison.Ordinal);
}

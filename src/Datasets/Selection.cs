using BciPipeline.Common;

namespace BciPipeline.Datasets;

/// <summary>The part of a dataset that is asked for. An empty list leaves the choice open.</summary>
public sealed record Selection
{
    public IReadOnlyList<string> Subjects { get; init; } = [];

    public IReadOnlyList<string> ExcludedSubjects { get; init; } = [];

    public IReadOnlyList<string> Sessions { get; init; } = [];

    public IReadOnlyList<int> Runs { get; init; } = [];

    public IReadOnlyList<string> Classes { get; init; } = [];

    /// <summary>New names for tasks or event labels, such as 769 → left_hand.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Events { get; init; } = [];

    /// <summary>Seconds from each event to its cue, for events that mark the start of a trial.</summary>
    public double CueOffset { get; init; }

    /// <summary>
    /// The known names that <paramref name="asked"/> means: each is a name, its number, or a range such as 1-16.
    /// </summary>
    /// <exception cref="InputException">One of them matches nothing.</exception>
    public static IReadOnlySet<string> Resolve(IEnumerable<string> asked, IReadOnlyList<string> known, string what, string where)
    {
        var chosen = new HashSet<string>();
        foreach (var name in asked.SelectMany(name => known.Contains(name) ? [name] : Expand(name)))
        {
            var matches = Matches(name, known);
            chosen.Add(matches.Count == 1 ? matches[0] : throw new InputException(matches.Count == 0
                ? $"{where} has no {what} {name}. It has {Abridge(known)}."
                : $"In {where}, {what} {name} could be {string.Join(" or ", matches)}. Give the full name."));
        }

        return chosen;
    }

    /// <summary>The numbers of a range such as 1-16, or else the name itself.</summary>
    public static IEnumerable<string> Expand(string name) =>
        name.Split('-') is [var from, var to] && ushort.TryParse(from, out var first) && ushort.TryParse(to, out var last)
            && first <= last
            ? Enumerable.Range(first, last - first + 1).Select(number => number.ToString())
            : [name];

    public static List<string> Matches(string name, IReadOnlyList<string> known)
    {
        var exact = known.Where(candidate => candidate.Equals(name, StringComparison.OrdinalIgnoreCase)
            || candidate.Equals($"sub-{name}", StringComparison.OrdinalIgnoreCase)).ToList();
        return exact.Count > 0 || !int.TryParse(name, out var number)
            ? exact
            : [.. known.Where(candidate => Number(candidate) == number)];
    }

    /// <summary>A list for a message, with its middle left out if it is long.</summary>
    public static string Abridge(IReadOnlyList<string> names) => names.Count <= 12
        ? string.Join(", ", names)
        : $"{string.Join(", ", names.Take(8))} … {names[^1]} ({names.Count} in all)";

    private static int? Number(string name) =>
        int.TryParse(name.AsSpan(name.AsSpan().LastIndexOfAnyExceptInRange('0', '9') + 1), out var number) ? number : null;
}

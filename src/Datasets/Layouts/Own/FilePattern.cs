using System.Text.RegularExpressions;
using BciPipeline.Common;

namespace BciPipeline.Datasets.Layouts.Own;

/// <summary>
/// A path with placeholders, such as <c>{subject}/day{session}/*_run{run}.edf</c>. <c>*</c> is any part of a name and
/// <c>**/</c> any folders. A pattern without a slash matches names in every folder. Letter case does not count.
/// </summary>
internal sealed class FilePattern
{
    private static readonly string[] Placeholders = ["subject", "session", "run", "stem"];
    private readonly Regex _expression;

    public FilePattern(string pattern, string key)
    {
        var seen = new HashSet<string>();
        var path = pattern.Replace('\\', '/') is var plain && plain.StartsWith("./", StringComparison.Ordinal)
            ? plain[2..]
            : plain;
        var parts = Regex.Split(plain.Contains('/') ? path : $"**/{path}", @"(\{[^{}]*\}|\*\*/|\*)").Select(part => part switch
        {
            "**/" => "(?:[^/]+/)*",
            "*" => "[^/]*?",
            ['{', .. var name, '}'] when Placeholders.Contains(name) => seen.Add(name) ? $"(?<{name}>[^/]+?)" : $@"\k<{name}>",
            ['{', .., '}'] =>
                throw new InputException($"{key} has the placeholder {part}. It takes {{{string.Join("}, {", Placeholders)}}}."),
            _ => Regex.Escape(part),
        });
        _expression = new($"^{string.Concat(parts)}$", RegexOptions.IgnoreCase);
    }

    /// <summary>The matching files, each with the text that stands for each placeholder.</summary>
    public IEnumerable<(string Path, Dictionary<string, string> Values)> In(DataFolder folder) =>
        from path in folder.Files
        let match = _expression.Match(folder.Relative(path))
        where match.Success
        select (path, Placeholders.Where(name => match.Groups[name].Success)
            .ToDictionary(name => name, name => match.Groups[name].Value));
}

using System.Text.RegularExpressions;

namespace BciPipeline.Datasets.Versioning;

/// <summary>
/// What the <c>.dvcignore</c> files above a folder leave out of its listing. Their syntax is that of <c>.gitignore</c>.
/// </summary>
internal sealed class IgnoreRules
{
    private readonly List<(string Folder, Regex Pattern, bool Ignores)> _rules = [];

    /// <summary>
    /// Reads the rules of the folders from <paramref name="root"/> down to the one that holds <paramref name="data"/>.
    /// </summary>
    public IgnoreRules(string root, string data)
    {
        var folder = root;
        foreach (var step in Path.GetRelativePath(root, data).Split(Path.DirectorySeparatorChar))
        {
            var file = Path.Combine(folder, ".dvcignore");
            var lines = (File.Exists(file) ? File.ReadAllLines(file) : []).Select(line => line.Trim())
                .Where(line => line is [not '#', ..]);
            _rules.AddRange(lines.Select(line => (folder, Translate(line[0] == '!' ? line[1..] : line), line[0] != '!')));
            folder = Path.Combine(folder, step);
        }
    }

    public static bool IsVersionControl(string name) => name.ToLowerInvariant() is ".git" or ".hg" or ".dvc";

    /// <summary>The files under a folder. Links to folders are not followed.</summary>
    public IEnumerable<string> FilesUnder(string folder) => new DirectoryInfo(folder).EnumerateFileSystemInfos()
        .Where(entry => !IsVersionControl(entry.Name) && !Ignores(entry))
        .SelectMany(entry => entry is FileInfo ? [entry.FullName] : entry.LinkTarget is null ? FilesUnder(entry.FullName) : []);

    private static Regex Translate(string rule)
    {
        var pattern = rule.TrimEnd('/');
        var parts = Regex.Split(
            pattern.Contains('/') ? pattern.TrimStart('/') : $"**/{pattern}", @"(\*\*/|/\*\*$|\*|\?|\[[!^]?[\w.-]+\]|\\.)");
        return new($"^{string.Concat(parts.Select(part => part switch
        {
            "**/" => "(?:.*/)?",
            "/**" => "/.+",
            "*" => "[^/]*",
            "?" => "[^/]",
            ['[', _, .., ']'] => part.Replace("[!", "[^"),
            ['\\', var plain] => Regex.Escape($"{plain}"),
            _ => Regex.Escape(part),
        }))}{(rule.EndsWith('/') ? "/" : "/?")}$");
    }

    /// <summary>The last rule that matches decides. A folder's path ends in a slash.</summary>
    private bool Ignores(FileSystemInfo entry) => _rules.FindLast(rule => rule.Pattern.IsMatch(
        Path.GetRelativePath(rule.Folder, entry.FullName)
            .Replace(Path.DirectorySeparatorChar, '/') + (entry is FileInfo ? "" : "/"))).Ignores;
}

using System.Diagnostics.CodeAnalysis;
using System.Text.RegularExpressions;
using BciPipeline.Common;

namespace BciPipeline.Datasets;

/// <summary>The files under a dataset's folder, listed once for all layouts. Hidden files and folders are left out.</summary>
public sealed class DataFolder
{
    // Deeper than any layout, and an end to a link that leads back to its own folder.
    private const int MaximumDepth = 8;

    private ILookup<string, string>? _byName;

    /// <param name="depth">How many levels of folders below the root are listed.</param>
    public DataFolder(string root, int depth = MaximumDepth)
    {
        if (!Directory.Exists(root))
        {
            throw new InputException(File.Exists(root)
                ? $"{root} is a file. Give the dataset's folder with --data or ingest.path."
                : $"The data folder {root} does not exist. Give the dataset's folder with --data or ingest.path.");
        }

        Root = root;
        var options = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = depth };
        Files = [.. Directory.EnumerateFiles(root, "*", options).Where(IsData).Order(NaturalOrder.Instance)];
    }

    public string Root { get; }

    public IReadOnlyList<string> Files { get; }

    /// <summary>
    /// The files whose names match <paramref name="pattern"/> in any letter case, each with the pattern's groups.
    /// </summary>
    public IEnumerable<(string Path, string[] Groups)> Named(
        string extension, [StringSyntax(StringSyntaxAttribute.Regex)] string pattern)
    {
        // The expression is only built if it could match, which keeps it off the start of most studies.
        Regex? expression = null;
        foreach (var path in Files.Where(path => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase)))
        {
            expression ??= new($"^{pattern}$", RegexOptions.IgnoreCase);
            if (expression.Match(Path.GetFileNameWithoutExtension(path)) is { Success: true } match)
            {
                yield return (path, [.. match.Groups.Values.Skip(1).Select(group => group.Value.ToUpperInvariant())]);
            }
        }
    }

    /// <summary>The files of this name, in any folder and letter case.</summary>
    public IEnumerable<string> Called(string name) =>
        (_byName ??= Files.ToLookup(path => Path.GetFileName(path), StringComparer.OrdinalIgnoreCase))[name];

    /// <summary>A path from the root, with forward slashes.</summary>
    public string Relative(string path) => Path.GetRelativePath(Root, path).Replace(Path.DirectorySeparatorChar, '/');

    // Office's lock files, which bear the name of the file that is open.
    private static bool IsData(string path) => Path.GetFileName(path) is not ['~', '$', ..];
}

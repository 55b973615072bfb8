using BciPipeline.Common;

namespace BciPipeline.Datasets;

/// <summary>The files under a dataset's folder, listed once for all layouts. Hidden files and folders are left out.</summary>
public sealed class DataFolder
{
    // Deeper than any layout, and an end to a link that leads back to its own folder.
    private const int MaximumDepth = 8;

    public DataFolder(string root)
    {
        if (!Directory.Exists(root))
        {
            throw new InputException(File.Exists(root)
                ? $"{root} is a file. Give the dataset's folder with --data or ingest.path."
                : $"The data folder {root} does not exist. Give the dataset's folder with --data or ingest.path.");
        }

        Root = root;
        var options = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = MaximumDepth };
        Files = [.. Directory.EnumerateFiles(root, "*", options).Order(NaturalOrder.Instance)];
    }

    public string Root { get; }

    public IReadOnlyList<string> Files { get; }

    /// <summary>A path from the root, with forward slashes.</summary>
    public string Relative(string path) => Path.GetRelativePath(Root, path).Replace(Path.DirectorySeparatorChar, '/');
}

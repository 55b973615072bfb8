using BciPipeline.Common;

namespace BciPipeline.Datasets.Versioning;

/// <summary>The folder that holds <c>.dvc</c>, and what its configuration says of the cache and the remotes.</summary>
public sealed class DvcProject
{
    private readonly Dictionary<(string Section, string Key), string> _config = [];

    /// <summary>
    /// The project that holds <paramref name="folder"/>: the nearest with <c>.dvc</c> or <c>.git</c>, else that folder itself.
    /// </summary>
    public DvcProject(string folder)
    {
        var above = new List<string>();
        for (var each = Path.GetFullPath(folder); each is not null; each = Path.GetDirectoryName(each))
        {
            above.Add(each);
        }

        bool HasGit(string each) => Path.Exists(Path.Combine(each, ".git"));
        Root = above.Find(each => Directory.Exists(Path.Combine(each, ".dvc")) || HasGit(each)) ?? above[0];
        ReadConfig("config");
        ReadConfig("config.local");
        UsesGit = above.Exists(HasGit)
            && !_config.GetValueOrDefault(("core", "no_scm"), "").Equals("true", StringComparison.OrdinalIgnoreCase);
        Cache = new(Resolve(_config.GetValueOrDefault(("cache", "dir"), "cache")));
    }

    public string Root { get; }

    public bool UsesGit { get; }

    public ObjectStore Cache { get; }

    private string Own => Path.Combine(Root, ".dvc");

    /// <summary>Writes what <c>dvc init</c> would, unless it is there.</summary>
    public void Initialise()
    {
        if (!File.Exists(Path.Combine(Own, "config")))
        {
            AtomicFile.WriteText(Path.Combine(Own, "config"), UsesGit ? "" : "[core]\n    no_scm = True\n");
        }

        if (UsesGit && !File.Exists(Path.Combine(Own, ".gitignore")))
        {
            AtomicFile.WriteText(Path.Combine(Own, ".gitignore"), "/config.local\n/tmp\n/cache\n");
        }
    }

    /// <param name="name">A configured remote, or a folder; null for the default remote.</param>
    public ObjectStore Remote(string? name)
    {
        string? Url(string? remote) => _config.GetValueOrDefault(($"remote \"{remote}\"", "url"));
        var configured = Url(name ?? _config.GetValueOrDefault(("core", "remote")));
        var place = configured ?? name
            ?? throw new InputException($"{Path.Combine(Own, "config")} names no default remote. Give a folder with --remote.");
        return place.Contains("://") ? throw new InputException(
            $"The remote is a {place.Split(':')[0]} address, and only folders are supported. Use dvc for it.")
            : configured is not null ? new(Resolve(place))
            : Directory.Exists(place) ? new(place)
            : throw new InputException(
                $"{place} is no folder and no remote of {Path.Combine(Own, "config")}. Create the folder first.");
    }

    private string Resolve(string path) => Path.GetFullPath(
        path is ['~', '/', .. var rest]
            ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), rest)
            : path, Own);

    private void ReadConfig(string name)
    {
        var (path, section) = (Path.Combine(Own, name), "");
        foreach (var line in File.Exists(path) ? TextDecoding.Decode(File.ReadAllBytes(path))
            .Split('\n', StringSplitOptions.TrimEntries) : [])
        {
            if (line is ['[', .. var title, ']'])
            {
                section = title.Trim('\'');
            }
            else if (line.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, var value])
            {
                _config[(section, key.ToLowerInvariant())] = value is ['"' or '\'', ..]
                    ? value.Split(value[0])[1]
                    : value.Split('#')[0].TrimEnd();
            }
        }
    }
}

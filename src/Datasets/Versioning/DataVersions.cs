using System.Collections.Concurrent;
using BciPipeline.Common;

namespace BciPipeline.Datasets.Versioning;

/// <summary>How the data differ from their pin.</summary>
/// <param name="Changes">Each a word and a path, such as <c>modified data/a.edf</c>; empty if the data are as pinned.</param>
public sealed record DataStatus(IReadOnlyList<(string Change, string Path)> Changes, bool IsCached);

/// <summary>Moves versions of data between the working folder, the cache and a remote, in DVC 3's formats.</summary>
public sealed class DataVersions(DvcProject project, CancellationToken cancellation)
{
    private const string DamagedInCache = "is damaged. Repair the cache with `bci-pipeline data pull` or `data add`.";

    private ObjectStore Cache => project.Cache;

    /// <summary>Stores the data as they are now, and gives <paramref name="pin"/> their hash and size.</summary>
    public Pin Add(Pin pin)
    {
        if (!Path.Exists(pin.Location))
        {
            throw new InputException($"{pin.Location}: there is no such file or folder.");
        }

        var files = Scan(pin);
        project.Initialise();
        InParallel(files.DistinctBy(file => file.Value).Where(file => !Cache.HasSound(file.Value)), file =>
            Cache.Put(file.Value, PathOf(pin, file.Key), "changed while it was added. Add it again once it is complete."));
        var size = files.Keys.Select(name => new FileInfo(PathOf(pin, name)))
            .Sum(file => (file.ResolveLinkTarget(true) as FileInfo ?? file).Length);
        if (files.TryGetValue("", out var single))
        {
            return pin with { Md5 = single, Size = size, Files = null };
        }

        var listing = new Listing(files);
        Cache.Put(listing);
        return pin with { Md5 = listing.Md5, Size = size, Files = files.Count };
    }

    /// <summary>Needs no cache to tell whether the data are as pinned, only to tell which files are not.</summary>
    public DataStatus Status(Pin pin)
    {
        var (pinned, found) = (Cache.FilesOf(pin), Scan(pin));
        var isCached = pinned?.Values.All(Cache.Has) == true;
        if (!Path.Exists(pin.Location) || pinned is null)
        {
            var change = !Path.Exists(pin.Location) ? "deleted" : new Listing(found).Md5 == pin.Md5 ? null : "modified";
            return new(change is null ? [] : [(change, pin.Location)], isCached);
        }

        string ChangeOf(string name) => !found.ContainsKey(name) ? "deleted" : pinned.ContainsKey(name) ? "modified" : "added";
        return new(Differences(pinned, found).ConvertAll(name => (ChangeOf(name), PathOf(pin, name))), isCached);
    }

    /// <summary>Makes the data match their pin. Nothing is touched until it is known that nothing would be lost.</summary>
    /// <param name="force">Also replaces and deletes files of which the cache has no copy.</param>
    /// <returns>How many files were written or deleted.</returns>
    public int Checkout(Pin pin, bool force)
    {
        var found = Scan(pin);
        if (Cache.FilesOf(pin) is not { } pinned)
        {
            return new Listing(found).Md5 == pin.Md5 ? 0 : throw NotInCache(pin);
        }

        var differing = Differences(pinned, found);
        var (wanted, stale) = (differing.FindAll(pinned.ContainsKey), differing.FindAll(found.ContainsKey));
        differing.ForEach(name => RefuseLinkedFolders(pin, name));
        if (!wanted.TrueForAll(name => Cache.Has(pinned[name])))
        {
            throw NotInCache(pin);
        }

        if (!force && stale.FindAll(name => !Cache.HasSound(found[name])) is [_, ..] unsaved)
        {
            throw new InputException($"A checkout would lose {Selection.Abridge(unsaved.ConvertAll(name => PathOf(pin, name)))}. "
                + "Keep the changes with `bci-pipeline data add`, or discard them with --force.");
        }

        stale.FindAll(name => !pinned.ContainsKey(name)).ForEach(name => Delete(pin, name));
        InParallel(wanted, name => ObjectStore.CopyVerified(Cache.PathOf(pinned[name]), PathOf(pin, name), pinned[name], DamagedInCache));
        return differing.Count;
    }

    /// <returns>How many objects the remote lacked. The listing goes last, so that a remote which has it has all.</returns>
    public int Push(Pin pin, ObjectStore remote)
    {
        var files = Cache.FilesOf(pin) is { } pinned && pinned.Values.All(Cache.Has)
            ? pinned.Values.Distinct()
            : throw NotInCache(pin);
        int Send(IEnumerable<string> objects) => InParallel(
            objects.Where(
                md5 => !remote.Has(md5) || new FileInfo(remote.PathOf(md5)).Length != new FileInfo(Cache.PathOf(md5)).Length),
            md5 => remote.Put(md5, Cache.PathOf(md5), DamagedInCache));
        return Send(files) + Send([pin.Md5]);
    }

    /// <returns>How many objects the cache lacked.</returns>
    public int Fetch(Pin pin, ObjectStore remote)
    {
        project.Initialise();
        int Take(IEnumerable<string> objects) => InParallel(objects.Where(md5 => !Cache.HasSound(md5)), md5 => Cache.Put(
            md5,
            remote.Has(md5) ? remote.PathOf(md5) : throw new ExternalFailureException(
                $"The remote {remote.Root} lacks {md5}, which {pin.Pointer} needs. "
                + "Have it pushed from where the data were added."),
            "is damaged. Delete it, and push again from a sound copy."));
        return Take([pin.Md5]) + (pin.IsFolder ? Take(Cache.FilesOf(pin)!.Values.Distinct()) : 0);
    }

    private static string PathOf(Pin pin, string name) => Path.Join(pin.Location, name);

    private static List<string> Differences(IReadOnlyDictionary<string, string> pinned, Dictionary<string, string> found) =>
        [.. pinned.Keys.Union(found.Keys).Where(name => pinned.GetValueOrDefault(name) != found.GetValueOrDefault(name))
            .Order(NaturalOrder.Instance)];

    private static InputException NotInCache(Pin pin) => new(
        $"The cache lacks the version that {pin.Pointer} names. Get it with `bci-pipeline data pull`, "
        + "or store the data that are here with `data add`.");

    /// <summary>The folders between the pointer and a file, innermost first.</summary>
    private static IEnumerable<DirectoryInfo> FoldersAbove(Pin pin, string name) =>
        Enumerable.Range(1, Path.Join(pin.Path, name).Count('/')).Select(steps => new DirectoryInfo(
            Path.GetFullPath(string.Concat(Enumerable.Repeat("../", steps)), Path.GetFullPath(PathOf(pin, name)))
                .TrimEnd(Path.DirectorySeparatorChar)));

    private static void RefuseLinkedFolders(Pin pin, string name)
    {
        if (FoldersAbove(pin, name).FirstOrDefault(folder => folder.LinkTarget is not null) is { } link)
        {
            throw new InputException(
                $"{link.FullName} is a link, and a pointer never writes outside its folder. Replace it with a folder.");
        }
    }

    private static void Delete(Pin pin, string name)
    {
        File.Delete(PathOf(pin, name));
        foreach (var folder in FoldersAbove(pin, name).TakeWhile(folder => !folder.EnumerateFileSystemInfos().Any()))
        {
            folder.Delete();
        }
    }

    /// <summary>The MD5 of each file that is there now. A single file has the empty path.</summary>
    private Dictionary<string, string> Scan(Pin pin)
    {
        var location = Path.GetFullPath(pin.Location);
        var names = File.Exists(location) ? [""]
            : !Directory.Exists(location) ? []
            : new IgnoreRules(project.Root, location).FilesUnder(location)
                .Select(path => Path.GetRelativePath(location, path).Replace(Path.DirectorySeparatorChar, '/'));
        var hashes = new ConcurrentDictionary<string, string>();
        InParallel(names, name => hashes[name] = Listing.Md5Of(PathOf(pin, name)));
        return new(hashes);
    }

    /// <returns>The number of items.</returns>
    private int InParallel<T>(IEnumerable<T> items, Action<T> action)
    {
        var all = items.ToList();
        Loops.ForEach(all, Environment.ProcessorCount, action, cancellation);
        return all.Count;
    }
}

namespace BciPipeline.Engine;

/// <summary>What no remembered study uses, and what killed processes left behind. Remove it under the exclusive lock.</summary>
public sealed class Garbage
{
    private static readonly TimeSpan LogLifetime = TimeSpan.FromDays(14);

    private readonly Workspace _workspace;
    private readonly List<FileSystemInfo> _leftovers;

    /// <param name="forget">Whether a study no longer counts.</param>
    public Garbage(Workspace workspace, IReadOnlyList<StudyUse> studies, Func<StudyUse, bool> forget, DateTime utcNow)
    {
        var used = studies.Where(study => !forget(study)).SelectMany(study => study.Artifacts).ToHashSet();
        var folders = workspace.Store.Folders().ToLookup(folder => used.Contains(Path.GetFileName(folder)));
        (_workspace, Artifacts, InUse) = (workspace, [.. folders[false]], folders[true].Count());
        _leftovers =
        [
            .. studies.Where(forget).Select(study => new FileInfo(study.File)),
            .. Entries(workspace.Store.Scratch),
            .. Entries(workspace.Checkpoints).Where(file => !used.Contains(file.Name)),
            .. Entries(workspace.Slurm).Where(logs => utcNow - logs.LastWriteTimeUtc > LogLifetime),
        ];
    }

    /// <summary>The folders of the artifacts that are not used.</summary>
    public IReadOnlyList<string> Artifacts { get; }

    public int InUse { get; }

    public long Bytes => _leftovers.Concat(Artifacts.Select(folder => new DirectoryInfo(folder)))
        .SelectMany(entry => entry is DirectoryInfo folder ? folder.GetFiles("*", SearchOption.AllDirectories) : [(FileInfo)entry])
        .Sum(file => file.Length);

    public void Remove()
    {
        foreach (var entry in _leftovers)
        {
            if (entry is DirectoryInfo folder)
            {
                folder.Delete(recursive: true);
            }
            else
            {
                entry.Delete();
            }
        }

        foreach (var folder in Artifacts)
        {
            _workspace.Store.Remove(folder);
        }
    }

    private static FileSystemInfo[] Entries(string folder) => Directory.Exists(folder) ? new DirectoryInfo(folder).GetFileSystemInfos() : [];
}

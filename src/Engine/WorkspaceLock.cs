using BciPipeline.Common;

namespace BciPipeline.Engine;

/// <summary>Keeps a clean-up and running studies apart. The system lets go of it when its process dies.</summary>
public static class WorkspaceLock
{
    /// <summary>Any number of studies may hold this at once.</summary>
    public static IDisposable Shared(Workspace workspace, Action<string> tell, CancellationToken cancellation) =>
        Acquire(workspace, FileShare.Read, () => tell("Waiting for a clean-up of the workspace to finish."), cancellation);

    public static IDisposable Exclusive(Workspace workspace, Action<string> tell, CancellationToken cancellation) =>
        Acquire(workspace, FileShare.None, () => tell("Waiting for the studies that are running in the workspace."), cancellation);

    private static FileStream Acquire(Workspace workspace, FileShare share, Action announceWait, CancellationToken cancellation)
    {
        var path = Path.Combine(workspace.Root, "lock");
        EnsureWritable(workspace);
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, share == FileShare.None ? FileAccess.ReadWrite : FileAccess.Read, share);
            }
            catch (IOException) when (File.Exists(path))
            {
                if (attempt == 0)
                {
                    announceWait();
                }

                cancellation.WaitHandle.WaitOne(TimeSpan.FromMilliseconds(100));
                cancellation.ThrowIfCancellationRequested();
            }
        }
    }

    private static void EnsureWritable(Workspace workspace)
    {
        try
        {
            Directory.CreateDirectory(workspace.Root);
            File.OpenHandle(Path.Combine(workspace.Root, $".{Guid.NewGuid():N}"), FileMode.CreateNew, FileAccess.Write, options: FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"{workspace.Root}: the workspace cannot be written ({error.Message.TrimEnd('.')}). Make it writable, or choose another with --workspace.", error);
        }
    }
}

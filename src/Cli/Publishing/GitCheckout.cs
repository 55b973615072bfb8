namespace BciPipeline.Cli.Publishing;

/// <summary>
/// The commit that is checked out. It is read from Git's files, which is quick and needs no Git on a compute node.
/// </summary>
/// <param name="Branch">Null if the head is detached.</param>
internal sealed record GitCheckout(string Commit, string? Branch)
{
    private const string BranchPrefix = "ref: refs/heads/";

    /// <summary>The checkout that holds a folder; null if there is none, or it has no commit yet.</summary>
    public static GitCheckout? Around(string folder)
    {
        for (var above = Path.GetFullPath(folder); above is not null; above = Path.GetDirectoryName(above))
        {
            // In a worktree or a submodule, .git is a file that names the folder.
            var git = Path.Combine(above, ".git");
            git = Text(git)?.Split("gitdir: ") is ["", var elsewhere] ? Path.Combine(above, elsewhere) : git;
            if (Text(Path.Combine(git, "HEAD")) is { } head)
            {
                var branch = head.StartsWith(BranchPrefix, StringComparison.Ordinal) ? head[BranchPrefix.Length..] : null;
                var commit = branch is null ? head : Resolve(git, $"refs/heads/{branch}");
                return commit is { Length: 40 or 64 } ? new(commit, branch) : null;
            }
        }

        return null;
    }

    private static string? Resolve(string git, string reference)
    {
        var common = Path.Combine(git, Text(Path.Combine(git, "commondir")) ?? "");
        return Text(Path.Combine(common, reference)) ?? Text(Path.Combine(common, "packed-refs"))?.Split('\n')
            .Select(line => line.Split(' '))
            .FirstOrDefault(fields => fields[^1] == reference)?[0];
    }

    private static string? Text(string path)
    {
        try
        {
            return File.Exists(path) ? File.ReadAllText(path).Trim() : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}

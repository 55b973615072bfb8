using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;
using BciPipeline.Common;
using BciPipeline.Datasets.Versioning;

namespace BciPipeline.Cli.Data;

/// <summary>Keeps versioned data out of Git, and their pointer in it.</summary>
internal static class GitIgnore
{
    public static void RefuseIfTracked(Pin pin)
    {
        if (GitAgrees("--literal-pathspecs", "ls-files", "--error-unmatch", "--", pin.Location))
        {
            throw new InputException($"Git already tracks {pin.Location}. Take it out first, with `git rm -r --cached`.");
        }
    }

    public static void Add(Pin pin)
    {
        var path = Path.Join(Path.GetDirectoryName(pin.Location), ".gitignore");
        var rule = $"/{Regex.Replace(Path.GetFileName(pin.Location), @"[\[\]!*#?]", @"\$0")}";
        var rules = File.Exists(path) ? File.ReadAllText(path) : "";
        if (!rules.Split('\n', StringSplitOptions.TrimEntries).Contains(rule) && !GitAgrees("check-ignore", "--", pin.Location))
        {
            File.AppendAllText(path, $"{(rules is "" or [.., '\n'] ? "" : "\n")}{rule}\n");
        }

        if (GitAgrees("check-ignore", "--", pin.Pointer))
        {
            Shell.Warn($"Git ignores {pin.Pointer}, so it will not be committed and DVC will not see it. "
                + "Change the rule in .gitignore.");
        }
    }

    /// <summary>False also where Git is not installed.</summary>
    private static bool GitAgrees(params IEnumerable<string> arguments)
    {
        try
        {
            using var git = Process.Start(
                new ProcessStartInfo("git", arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
            git.BeginErrorReadLine();
            git.StandardOutput.ReadToEnd();
            git.WaitForExit();
            return git.ExitCode == 0;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }
}

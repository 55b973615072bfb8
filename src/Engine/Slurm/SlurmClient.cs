using System.ComponentModel;
using System.Diagnostics;
using BciPipeline.Common;

namespace BciPipeline.Engine.Slurm;

/// <summary>Slurm's commands, called without a shell. It needs no accounting database.</summary>
public sealed class SlurmClient
{
    private const string LocalCure = "Run the study on a cluster's login node, or use --executor local.";

    private static readonly string[] UsualConfigurations =
        ["/etc/slurm/slurm.conf", "/etc/slurm-llnl/slurm.conf", "/usr/local/etc/slurm.conf", "/run/slurm/conf/slurm.conf"];

    private SlurmClient()
    {
    }

    public int MaximumArraySize { get; private set; }

    /// <exception cref="InputException">There is no Slurm here, or it does not answer.</exception>
    public static SlurmClient Connect()
    {
        RequireConfiguration();
        var (succeeded, text) = Call("scontrol", "show", "config");
        if (!succeeded)
        {
            throw new InputException($"Slurm does not answer: {text} Check 'sinfo', or use --executor local.");
        }

        var limit = text.Split('\n').FirstOrDefault(line => line.StartsWith("MaxArraySize", StringComparison.Ordinal))?.Split('=')[^1];
        return int.TryParse(limit, out var size) && size > 0
            ? new() { MaximumArraySize = size }
            : throw new InputException("This Slurm allows no job arrays (MaxArraySize). Use --shard in jobs of your own.");
    }

    /// <returns>The id of the job.</returns>
    internal static string Submit(IEnumerable<string> options, string script) => Call("sbatch", ["--parsable", .. options, script]) switch
    {
        (true, var text) => text.Split('\n')[^1].Split(';')[0],
        (_, var text) => throw new InputException(
            $"Slurm refused the job: {text} Change --partition, --time or --memory, or the manifest's slurm section."),
    };

    /// <summary>Why each of this user's jobs of that name is still in the queue; null if Slurm did not answer.</summary>
    internal static string[]? Queue(string jobName) =>
        Call("squeue", "--noheader", "--all", $"--user={Environment.UserName}", $"--name={jobName}", "--format=%T %r") is (true, var text)
            ? text.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            : null;

    internal static void Cancel(string jobName) => Call("scancel", $"--user={Environment.UserName}", $"--name={jobName}");

    /// <summary>What Slurm still remembers of how a task ended.</summary>
    internal static string Fate(string task) => Call("scontrol", "--oneliner", "show", "job", task) is (true, var text)
        ? string.Join(' ', text.Split(' ').Where(field => field.Split('=')[0] is "JobState" or "Reason" or "ExitCode" or "NodeList"))
        : "Slurm no longer knows it";

    // Without a configuration, Slurm's commands ask the DNS for one and wait.
    private static void RequireConfiguration()
    {
        var folder = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .FirstOrDefault(each => File.Exists(Path.Combine(each, "sbatch")))
            ?? throw new InputException($"Slurm is not installed here: sbatch is not on the PATH. {LocalCure}");
        if (Environment.GetEnvironmentVariable("SLURM_CONF") is { Length: > 0 } named)
        {
            _ = File.Exists(named) ? named : throw new InputException($"SLURM_CONF names {named}, which does not exist. {LocalCure}");
        }
        else if (Environment.GetEnvironmentVariable("SLURM_CONF_SERVER") is null
            && !UsualConfigurations.Append(Path.Combine(folder, "../etc/slurm.conf")).Any(File.Exists))
        {
            throw new InputException($"Slurm has no configuration here. Set SLURM_CONF to your cluster's slurm.conf. {LocalCure}");
        }
    }

    private static (bool Succeeded, string Text) Call(string program, params IEnumerable<string> arguments)
    {
        try
        {
            using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
            var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            process.WaitForExit();
            return process.ExitCode == 0
                ? (true, output.Result.Trim())
                : (false, $"\"{(error.Result + output.Result).Trim().ReplaceLineEndings("; ")}\".");
        }
        catch (Win32Exception error)
        {
            throw new InputException($"Slurm's {program} cannot be started ({error.Message}). {LocalCure}", error);
        }
    }
}

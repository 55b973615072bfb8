using System.Diagnostics;

namespace BciPipeline.EndToEnd.Tests;

/// <summary>A folder in which a test runs the tool as a user would. Studies use its <c>workspace</c> and <c>out</c>.</summary>
internal sealed class Sandbox : IDisposable
{
    public TemporaryFolder Folder { get; } = new();

    /// <summary>Variables to set for the tool.</summary>
    public Dictionary<string, string> Environment { get; } = [];

    /// <summary>The command that starts the tool.</summary>
    public string[] Program { get; init; } = ["dotnet", Assembly];

    public static string Pipeline(string name) => Repository.File($"pipelines/{name}.yaml");

    /// <summary>tests/run names the launcher's precompiled build, which starts several times faster than the one beside the tests.</summary>
    private static string Assembly =>
        System.Environment.GetEnvironmentVariable("BCI_PIPELINE_DLL") ?? Path.Combine(AppContext.BaseDirectory, "bci-pipeline.dll");

    public ProcessStartInfo StartInfo(params IEnumerable<string> arguments) => Within(new(Program[0], [.. Program[1..], .. arguments]));

    /// <summary>Runs a Bash script in which every command must succeed, and in which <c>bci-pipeline</c> is the tool.</summary>
    public ProcessResult Shell(string script) =>
        Succeeded(ChildProcess.Run(Within(new("bash", ["-ec", $"tool=(\"$@\"); bci-pipeline() {{ \"${{tool[@]}}\" \"$@\"; }}\n{script}", "bash", .. Program]))));

    public ProcessResult Tool(params IEnumerable<string> arguments) => ChildProcess.Run(StartInfo(arguments));

    /// <summary>Runs the tool, which must succeed.</summary>
    public ProcessResult Succeed(params IEnumerable<string> arguments) => Succeeded(Tool(arguments));

    /// <summary>Runs the tool, which must refuse with exit code 2 and no stack trace, and gives its message.</summary>
    public string Refuse(params IEnumerable<string> arguments)
    {
        var result = Tool(arguments);
        Assert.True(result.ExitCode == 2, $"Exit code {result.ExitCode}:\n{result.Error}");
        Assert.DoesNotContain("   at ", result.Error);
        return Assert.Single(result.Error.Split('\n'), line => line.StartsWith("error: ", StringComparison.Ordinal));
    }

    /// <summary>Runs a manifest, which must succeed.</summary>
    public ProcessResult Run(string manifest, params IEnumerable<string> options) =>
        Succeed(["run", manifest, "--workspace", "workspace", "--out", "out", .. options]);

    /// <summary>The rows of a CSV file without quoted fields, each by its column names.</summary>
    public List<Dictionary<string, string>> Table(string relativePath = "out/scores.csv")
    {
        var lines = File.ReadAllLines(Folder[relativePath]);
        var header = lines[0].Split(',');
        return [.. lines.Skip(1).Select(line => header.Zip(line.Split(',')).ToDictionary())];
    }

    public void Dispose() => Folder.Dispose();

    private static ProcessResult Succeeded(ProcessResult result)
    {
        Assert.True(result.ExitCode == 0, $"Exit code {result.ExitCode}:\n{result.Error}");
        return result;
    }

    private ProcessStartInfo Within(ProcessStartInfo start)
    {
        start.WorkingDirectory = Folder.Path;
        foreach (var name in start.Environment.Keys.Where(name => name.StartsWith("MLFLOW_", StringComparison.Ordinal)).ToList())
        {
            start.Environment.Remove(name);
        }

        foreach (var (name, value) in Environment)
        {
            start.Environment[name] = value;
        }

        return start;
    }
}

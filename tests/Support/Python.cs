using System.Diagnostics;
using System.Text.Json;
using Xunit;

namespace BciPipeline.Support;

/// <summary>The system's Python, as an independent oracle. A test skips where it or a module is missing, except in CI.</summary>
public static class Python
{
    public const string Executable = "/usr/bin/python3";

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { IncludeFields = true };

    /// <summary>Runs <paramref name="script"/> with <paramref name="data"/> bound to <c>data</c>, and returns its <c>result</c>.</summary>
    public static T Evaluate<T>(string script, object? data = null)
    {
        var program = $"""
            import json, sys
            data = json.load(sys.stdin)
            {script}
            print()
            print(json.dumps(result, default=lambda value: value.tolist()))
            """;
        var output = Run(["-c", program], JsonSerializer.Serialize(data, Json));
        return JsonSerializer.Deserialize<T>(output.TrimEnd().Split('\n')[^1], Json)!;
    }

    /// <summary>Runs the interpreter and returns its standard output.</summary>
    public static string Run(IEnumerable<string> arguments, string input = "")
    {
        var maySkip = Environment.GetEnvironmentVariable("CI") is null;
        Assert.SkipWhen(maySkip && !File.Exists(Executable), $"Needs {Executable}.");
        var result = ChildProcess.Run(new ProcessStartInfo(Executable, ["-B", .. arguments]), input);
        Assert.SkipWhen(maySkip && result.Error.Contains("ModuleNotFoundError"), result.Error.TrimEnd().Split('\n')[^1]);
        Assert.True(result.ExitCode == 0, result.Error);
        return result.Output;
    }
}

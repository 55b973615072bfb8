using System.Diagnostics;
using System.Text;

namespace BciPipeline.EndToEnd.Tests;

/// <summary>The tool, running while the test does something to it or beside it.</summary>
internal sealed class BackgroundTool : IDisposable
{
    private readonly Process _process;
    private readonly StringBuilder _error = new();

    public BackgroundTool(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        _process = Process.Start(start)!;
        _process.ErrorDataReceived += (_, line) =>
        {
            lock (_error)
            {
                _error.AppendLine(line.Data);
            }
        };
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public bool HasExited => _process.HasExited;

    public string Error
    {
        get
        {
            lock (_error)
            {
                return _error.ToString();
            }
        }
    }

    public void WaitFor(string message)
    {
        Patience.Until(() => Error.Contains(message) || HasExited, $"'{message}'");
        Assert.Contains(message, Error);
    }

    /// <param name="name">Such as TERM or STOP.</param>
    public void Signal(string name) => ChildProcess.Run(new("sh", ["-c", $"kill -{name} {_process.Id}"]));

    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void AssertExits(int exitCode)
    {
        Patience.Until(() => HasExited, "the tool to exit");
        _process.WaitForExit();
        Assert.True(_process.ExitCode == exitCode, $"Exit code {_process.ExitCode}:\n{Error}");
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }
}

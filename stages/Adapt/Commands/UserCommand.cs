using System.ComponentModel;
using System.Diagnostics;
using BciPipeline.Common;

namespace BciPipeline.Stages.Adapt.Commands;

/// <summary>Runs a user's program without a shell, and turns each way in which it can go wrong into a message.</summary>
internal sealed record UserCommand(string Name, IReadOnlyList<string> Arguments, TimeSpan Timeout)
{
    private const int LinesShown = 12;

    public void Run(string folder, CancellationToken cancellation)
    {
        var start = new ProcessStartInfo(Arguments[0], [.. Arguments.Skip(1), folder])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Start(start);
        process.StandardInput.Close();
        Queue<string> lines = [];
        Task[] readers = [Keep(process.StandardOutput, lines), Keep(process.StandardError, lines)];
        bool isDone;
        using (cancellation.Register(() => process.Kill(entireProcessTree: true)))
        {
            isDone = process.WaitForExit(Timeout);
        }

        cancellation.ThrowIfCancellationRequested();
        if (isDone && process.ExitCode == 0)
        {
            return;
        }

        process.Kill(entireProcessTree: true);

        // A process that it left behind may hold the pipes open.
        Task.WaitAll(readers, TimeSpan.FromSeconds(2));
        lock (lines)
        {
            var output = lines.Count == 0
                ? " It printed nothing."
                : $" Its last output:{string.Concat(lines.Select(line => $"\n  | {line}"))}";
            throw new InputException(isDone
                ? $"the command of {Name} ended with exit code {process.ExitCode}. Finished folds are kept.{output}"
                : $"the command of {Name} gave no answer in {Timeout.TotalSeconds} s and was ended. If it needs longer, "
                    + $"raise {CommandSettings.Timeout}. Finished folds are kept.{output}");
        }
    }

    private static Task Keep(StreamReader output, Queue<string> lines) => Task.Run(async () =>
    {
        while (await output.ReadLineAsync() is { } line)
        {
            lock (lines)
            {
                lines.Enqueue(line);
                if (lines.Count > LinesShown)
                {
                    lines.Dequeue();
                }
            }
        }
    });

    private Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new InputException(
                $"'{Arguments[0]}' cannot be started: {new Win32Exception(error.NativeErrorCode).Message}. "
                + $"No shell is used, so give "
                + $"{CommandSettings.Command} as a list that starts with a program, such as [python3, method.py].",
                error);
        }
    }
}

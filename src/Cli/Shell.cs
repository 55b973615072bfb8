using System.CommandLine;
using System.Runtime.InteropServices;
using BciPipeline.Common;
using BciPipeline.Engine.Work;

namespace BciPipeline.Cli;

/// <summary>What every command shares: Ctrl-C, warnings, and errors turned into messages and exit codes.</summary>
internal static class Shell
{
    private static readonly CancellationTokenSource Interruption = new();

    /// <summary>Cancelled by Ctrl-C or a termination signal.</summary>
    public static CancellationToken Cancellation => Interruption.Token;

    public static void Warn(string message) => Console.Error.WriteLine($"warning: {message}");

    public static void Notify(IEnumerable<string> notices) => Console.Error.Write(string.Concat(notices.Select(text => $"notice: {text}\n")));

    public static int Invoke(Command root, string[] arguments)
    {
        // Response files are off so that a name starting with '@' stays text.
        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0 && parsed.Action is not { ClearsParseErrors: true })
        {
            return RefuseUsage(parsed);
        }

        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
        try
        {
            return parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (OperationCanceledException) when (Interruption.IsCancellationRequested)
        {
            Console.Error.WriteLine("Interrupted. What was finished is kept, and the same command carries on from there.");
            return ExitCode.Interrupted;
        }
        catch (Exception error)
        {
            return Report(error);
        }
    }

    /// <summary>Prints an error, and gives the exit code that goes with it. Only a bug gets a stack trace.</summary>
    public static int Report(Exception error)
    {
        var cause = error is UnitFailedException ? error.InnerException : error;
        Console.Error.WriteLine(cause switch
        {
            InputException or ExternalFailureException => $"error: {error.Message}",
            UnauthorizedAccessException => $"error: {error.Message} Check the permissions, or choose another --workspace or --out.",
            IOException => $"error: {error.Message.TrimEnd('.')}. Finished work is kept; run the command again once that is cured.",
            OutOfMemoryException => $"error: {error.Message} Lower --jobs, or use fewer subjects or channels.",
            _ => $"error: {error.Message}\nThis is a bug in {Tool.Name} {Tool.Version}; please report it with these lines.\n{cause}",
        });
        return cause is InputException ? ExitCode.BadInput : ExitCode.Failed;
    }

    // A second signal is left to end the process at once.
    private static void Interrupt(PosixSignalContext signal)
    {
        signal.Cancel = !Interruption.IsCancellationRequested;
        Interruption.Cancel();
    }

    private static int RefuseUsage(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if (parsed.UnmatchedTokens is [var typed, ..])
        {
            var names = typed.StartsWith('-') ? command.Options.Select(each => each.Name) : command.Subcommands.Select(each => each.Name);
            var nearest = Spelling.Nearest(typed, names);
            Console.Error.WriteLine($"error: unexpected '{typed}'.{(nearest is null ? "" : $" Did you mean '{nearest}'?")}");
        }
        else
        {
            Console.Error.WriteLine($"error: {parsed.Errors[0].Message}");
        }

        var path = "";
        for (var each = command; each is not (null or RootCommand); each = each.Parents.FirstOrDefault() as Command)
        {
            path = $"{each.Name} {path}";
        }

        Console.Error.WriteLine($"See '{Tool.Name} {path}--help'.");
        return ExitCode.BadInput;
    }
}

using System.CommandLine;
using BciPipeline.Common;
using BciPipeline.Reports;
using BciPipeline.Tracking.Local;
using BciPipeline.Tracking.Runs;
using BciPipeline.Tracking.Server;

namespace BciPipeline.Cli.Publishing;

/// <summary><c>tracking sync</c>: delivers the studies that a server does not have yet.</summary>
internal static class SyncCommand
{
    /// <summary>How long a request may go on failing when the delivery is what the user is waiting for.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static Command Create()
    {
        var uri = new Option<string>(TrackingSetup.UriFlag)
        {
            HelpName = "URI",
            Description =
                "The server to get every study that it lacks. [default: MLFLOW_TRACKING_URI, or else each study's own server]",
        };
        var sync = new Command("sync", "Deliver locally tracked studies to an MLflow server, each exactly once.")
        {
            CommonOptions.Workspace, uri,
        };
        sync.SetAction(parsed => Run(parsed.GetValue(CommonOptions.Workspace)!, parsed.GetValue(uri)));
        return new("tracking", "Deliver the MLflow runs of a workspace.") { sync };
    }

    private static int Run(string workspace, string? uri)
    {
        var (store, named) = (TrackingSetup.Local(workspace).Store, TrackingSetup.Of(workspace, uri).Access);
        if (!Directory.Exists(store.Root))
        {
            throw new InputException(
                $"{store.Root} does not exist, so no study was tracked there. Give the --workspace of the study.");
        }

        var (delivered, local, failed, absent) = (0, 0, 0, new HashSet<string>());
        foreach (var stored in store.Studies())
        {
            string? server = null;
            try
            {
                server = named?.Server ?? stored.ReadServer();
                local += server is null && stored.DeliveredTo.Count == 0 ? 1 : 0;
                if (server is not null && (named is null ? stored.DeliveredTo.Count == 0 : !stored.DeliveredTo.Contains(server)))
                {
                    if (absent.Contains(server))
                    {
                        failed++;
                    }
                    else if (Deliver(store, stored, named ?? TrackingSetup.Of(workspace, server).Access!))
                    {
                        delivered++;
                    }
                }
            }
            catch (Exception error) when (error is TrackingException or InputException)
            {
                // One study's fault must not hold back the rest, but a server that is down is not asked again for each.
                Console.Error.WriteLine($"error: {error.Message}");
                failed++;
                if (error is TrackingException { ConcernsServer: true })
                {
                    absent.Add(server!);
                }
            }
        }

        Console.Error.WriteLine(
            $"{delivered} delivered, {failed} waiting."
                + (local > 0 ? $" {local} ran without a server; name one with {TrackingSetup.UriFlag}." : ""));
        return failed > 0 ? ExitCode.Failed : ExitCode.Done;
    }

    private static bool Deliver(LocalStore store, StoredStudy stored, ServerAccess access)
    {
        using var claim = stored.TryLock();
        if (claim is null)
        {
            Shell.Warn($"the run {Path.GetFileName(stored.Folder)} is in use by another process, and is left to it.");
        }

        if (claim is null || stored.Load() is not { } study)
        {
            return false;
        }

        if (study.Parent.Status == RunStatus.Running)
        {
            // Its process would still hold the lock.
            (study.Parent.Status, study.Parent.EndTime) = (RunStatus.Killed, study.Parent.StartTime);
            store.Save(study);
        }

        using var delivery = new Delivery(access, Patience, Shell.Cancellation);
        var receipt = delivery.Deliver(stored, TrackingSetup.InChosenExperiment(study)).GetAwaiter().GetResult();
        Console.Out.WriteLine($"{Markup.OneLine(study.Parent.Name)}  {receipt.Link}");
        if (receipt.Shortfall is not null)
        {
            Shell.Warn(receipt.Shortfall);
        }

        return true;
    }
}

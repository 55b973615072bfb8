using BciPipeline.Cli.Running;
using BciPipeline.Common;
using BciPipeline.Stages.Evaluate;
using BciPipeline.Stages.Studies;
using BciPipeline.Tracking.Local;
using BciPipeline.Tracking.Runs;
using BciPipeline.Tracking.Server;

namespace BciPipeline.Cli.Publishing;

/// <summary>
/// The tracked runs of one command, from its start to their delivery. A fault here costs a warning, never the study.
/// </summary>
internal sealed class StudyTracking
{
    /// <summary>
    /// How long a request may go on failing, and a whole delivery take, before the rest is left to a later sync.
    /// </summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(6), Budget = TimeSpan.FromSeconds(30);

    private static readonly TimeSpan BudgetAfterInterruption = TimeSpan.FromSeconds(4);

    private readonly TrackingSetup _setup;
    private readonly TrackedStudy _study;
    private readonly RunRequest _request;
    private readonly IDisposable? _claim;
    private readonly Task _announcement = Task.CompletedTask;

    public StudyTracking(StudyPlan plan, RunRequest request, TrackedRun parent)
    {
        _request = request;
        try
        {
            _setup = TrackingSetup.Of(plan.Workspace.Root, request.TrackingUri);
        }
        catch (InputException error) when (request is { TrackingUri: null, RequireTracking: false })
        {
            // The variables may be set for other programs, which take more kinds of URI.
            Shell.Warn($"{error.Message} This study is tracked locally only.");
            _setup = TrackingSetup.Local(plan.Workspace.Root);
        }

        var experiment = plan.Settings.GetOr(EvaluateSettings.Experiment, plan.Name);
        _study = TrackingSetup.InChosenExperiment(new(experiment, parent) { Server = _setup.Access?.Server });
        _claim = Save()?.TryLock();
        if (_setup.Access is { } access)
        {
            _announcement = Announce(access);
        }
    }

    public TrackedRun Parent => _study.Parent;

    /// <summary>The study's page on the server, or else the local store; null if it is in neither.</summary>
    public string? Location { get; private set; }

    public bool HasFailed => _request.RequireTracking && Problem is not null;

    /// <summary>Why the study is not, or not whole, where it was meant to be.</summary>
    private string? Problem { get; set; }

    /// <summary>Ends the runs, delivers them, and says on standard error where they are.</summary>
    public void End(RunStatus status, IEnumerable<TrackedRun> children)
    {
        _study.Children.AddRange(children);
        var now = TimeProvider.System.GetUtcNow().ToUnixTimeMilliseconds();
        foreach (var run in _study.Children.Append(Parent))
        {
            (run.Status, run.EndTime) = (status, now);
        }

        using var claim = _claim;
        var stored = Save();
        var link = stored is not null && _setup.Access is { } access ? Deliver(stored, access) : null;
        Location = link ?? (stored is null ? null : _setup.Store.Root);
        if (Problem is not null)
        {
            Console.Error.WriteLine($"{(_request.RequireTracking ? "error" : "warning")}: {Problem}");
        }

        if (Location is null || _study.Children.Count == 0)
        {
            return;
        }

        Console.Error.WriteLine(
            link is null ? $"Tracked locally. To browse the runs:\n  {_setup.Store.ViewCommand}" : $"Tracked at {link}");
        if (link is null && !_setup.Store.IsViewable)
        {
            Shell.Warn("MLflow cannot open runs beneath a folder named 'artifacts'. Choose another --workspace.");
        }
    }

    /// <summary>Shows the study as running while it works. If that fails, the delivery at its end will say why.</summary>
    private Task Announce(ServerAccess access) => Task.Run(async () =>
    {
        using var delivery = new Delivery(access, Patience, CancellationToken.None);
        await delivery.Announce(_study);
    });

    private string? Deliver(StoredStudy stored, ServerAccess access)
    {
        var interrupted = Parent.Status == RunStatus.Killed;
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(
            interrupted ? CancellationToken.None : Shell.Cancellation);
        limit.CancelAfter(interrupted ? BudgetAfterInterruption : _request.RequireTracking ? Timeout.InfiniteTimeSpan : Budget);
        Task.WaitAny([_announcement], TimeSpan.FromSeconds(1));
        using var delivery = new Delivery(access, _request.RequireTracking ? SyncCommand.Patience : Patience, limit.Token);
        try
        {
            var receipt = delivery.Deliver(stored, stored.Load() ?? _study).GetAwaiter().GetResult();
            Problem = receipt.Shortfall;
            return receipt.Link;
        }
        catch (Exception error) when (error is TrackingException or OperationCanceledException or InputException or IOException)
        {
            var cause = error is not OperationCanceledException ? error.Message
                : Shell.Cancellation.IsCancellationRequested ? "the delivery was interrupted."
                : $"{access.Server} is slow.";
            var workspace = LocalStore.ShellWord(_request.Workspace);
            Problem = $"{cause} The study is kept, and this delivers it later: {Tool.Name} tracking sync --workspace {workspace}";
            return null;
        }
    }

    private StoredStudy? Save()
    {
        try
        {
            Problem = null;
            return _setup.Store.Save(_study);
        }
        catch (Exception error) when (error.GetBaseException() is IOException or UnauthorizedAccessException
            || error is InputException)
        {
            var cause = error is AggregateException ? error.InnerException! : error;
            Problem = $"the study could not be tracked in {_setup.Store.Root}: {cause.Message}";
            return null;
        }
    }
}

using BciPipeline.Cli.Running;
using BciPipeline.Common;
using BciPipeline.Stages.Evaluate;
using BciPipeline.Stages.Studies;
using BciPipeline.Tracking.Local;
using BciPipeline.Tracking.Runs;

namespace BciPipeline.Cli.Publishing;

/// <summary>The tracked runs of one command, from its start to their delivery. A fault here costs a warning, never the study.</summary>
internal sealed class StudyTracking
{
    private readonly LocalStore _store;
    private readonly TrackedStudy _study;
    private readonly bool _isRequired;
    private readonly IDisposable? _claim;

    public StudyTracking(StudyPlan plan, RunRequest request, TrackedRun parent)
    {
        _store = new(Path.Combine(plan.Workspace.Root, "mlruns"));
        _isRequired = request.RequireTracking;
        var experiment = Environment.GetEnvironmentVariable("MLFLOW_EXPERIMENT_NAME") is { Length: > 0 } named
            ? named
            : plan.Settings.GetOr(EvaluateSettings.Experiment, plan.Name);
        _study = new(experiment, parent);
        _claim = Save()?.TryLock();
    }

    public TrackedRun Parent => _study.Parent;

    /// <summary>Why the study is not where it was meant to be; null if it is.</summary>
    public string? Problem { get; private set; }

    public bool HasFailed => _isRequired && Problem is not null;

    public string Location => _store.Root;

    /// <summary>Ends the runs, and says on standard error where they are.</summary>
    public void End(RunStatus status, IEnumerable<TrackedRun> children)
    {
        _study.Children.AddRange(children);
        var now = TimeProvider.System.GetUtcNow().ToUnixTimeMilliseconds();
        foreach (var run in _study.Children.Append(Parent))
        {
            (run.Status, run.EndTime) = (status, now);
        }

        using var claim = _claim;
        if (Save() is null)
        {
            Console.Error.WriteLine($"{(_isRequired ? "error" : "warning")}: {Problem}");
        }
        else if (_study.Children.Count > 0)
        {
            Console.Error.WriteLine($"Tracked in {_store.Root}. To browse the runs:\n  {_store.ViewCommand}");
            if (!_store.IsViewable)
            {
                Shell.Warn("MLflow cannot open runs beneath a folder named 'artifacts'. Choose another --workspace.");
            }
        }
    }

    private StoredStudy? Save()
    {
        try
        {
            Problem = null;
            return _store.Save(_study);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InputException)
        {
            Problem = $"the study could not be tracked in {_store.Root}: {error.Message}";
            return null;
        }
    }
}

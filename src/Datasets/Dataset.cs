using BciPipeline.Common;
using BciPipeline.Datasets.Layouts;
using BciPipeline.Datasets.Layouts.Own;

namespace BciPipeline.Datasets;

/// <summary>The selected files of a folder, and the layout that reads them.</summary>
public sealed class Dataset
{
    private readonly IReadOnlyList<string> _sessions;
    private readonly IReadOnlyList<int>? _runs;
    private readonly Dictionary<string, string> _renamed = [];
    private readonly double _cueOffset;
    private readonly List<string> _notices = [];

    /// <param name="description">What the manifest says about files of no public dataset.</param>
    /// <exception cref="InputException">The folder is missing, holds no such dataset, or lacks something that was
    /// selected.</exception>
    public Dataset(string root, Selection selection, FileDescription? description = null)
    {
        Folder = new DataFolder(root);
        (Layout, var files) = LayoutCatalogue.Recognise(Folder, description ?? new());
        _cueOffset = selection.CueOffset;
        selection.Events.ToList().ForEach(entry => _renamed[Classes.Normalise(entry.Key)] = Classes.Normalise(entry.Value));
        _sessions = selection.Sessions;
        _runs = selection.Runs.Count > 0 ? selection.Runs : Layout.RunsFor(selection.Classes);

        var subjects = SelectSubjects([.. files.Select(file => file.Subject).Distinct().Order(NaturalOrder.Instance)], selection);
        files.RemoveAll(file => !subjects.Contains(file.Subject));
        RefuseUnknown(files, selection);
        Files =
        [
            .. files.Where(file => IsSelected(file.Session, file.Run))
                .OrderBy(file => file.Subject, NaturalOrder.Instance).ThenBy(file => file.Session, NaturalOrder.Instance)
                .ThenBy(file => file.Run),
        ];
        RefuseCopies();
        ReportMissingRuns(subjects, named: selection.Subjects.Count > 0);
    }

    public DataFolder Folder { get; }

    public Layout Layout { get; }

    /// <summary>By subject, session and run.</summary>
    public IReadOnlyList<DataFile> Files { get; }

    /// <summary>Who and what was left out.</summary>
    public IReadOnlyList<string> Notices => _notices;

    /// <summary>Text that differs whenever other sessions or runs are selected.</summary>
    public string RunFilter => $"sessions {string.Join(',', _sessions)} runs {string.Join(',', _runs ?? [])}";

    /// <summary>The selected runs of a file. A run's recording can be read until the next run is asked for.</summary>
    public IEnumerable<SourceRun> Read(DataFile file)
    {
        foreach (var run in Layout.Read(file))
        {
            using (run.Recording)
            {
                if (IsSelected(run.Session, run.Number))
                {
                    var cues = run.Cues.Select(cue =>
                        cue with { Onset = cue.Onset + _cueOffset, Task = _renamed.GetValueOrDefault(cue.Task, cue.Task) });
                    yield return run with { Cues = [.. cues.OrderBy(cue => cue.Onset)] };
                }
            }
        }
    }

    private bool IsSelected(string? session, int? run) =>
        (session is null || _sessions.Count == 0
            || _sessions.SelectMany(Selection.Expand).Any(name => Selection.Matches(name, [session]).Count > 0))
        && (run is null || _runs is null || _runs.Contains(run.Value));

    private List<string> SelectSubjects(List<string> known, Selection selection)
    {
        var chosen = selection.Subjects.Count == 0
            ? known.ToHashSet()
            : Selection.Resolve(selection.Subjects, known, "subject", Folder.Root);

        // A study's usual exclusions also hold for a copy of the dataset that lacks those subjects.
        var excluded = selection.ExcludedSubjects.SelectMany(name => known.Contains(name) ? [name] : Selection.Expand(name))
            .SelectMany(name => Selection.Matches(name, known)).Where(chosen.Contains).Distinct().ToList();
        if (excluded.Count > 0)
        {
            _notices.Add($"Left out {string.Join(", ", excluded)}, as ingest.exclude asks.");
        }

        return [.. known.Where(chosen.Contains).Except(excluded)];
    }

    private void RefuseUnknown(List<DataFile> files, Selection selection)
    {
        if (files.Count == 0)
        {
            throw new InputException($"ingest.exclude leaves no subject of {Folder.Root}.");
        }

        if (files.TrueForAll(file => file.Session is not null))
        {
            Selection.Resolve(selection.Sessions, [.. files.Select(file => file.Session!).Distinct()], "session", Folder.Root);
        }

        if (files.TrueForAll(file => file.Run is not null))
        {
            var known = files.Select(file => $"{file.Run}").Distinct().Order(NaturalOrder.Instance);
            Selection.Resolve(selection.Runs.Select(run => $"{run}"), [.. known], "run", Folder.Root);
        }
    }

    private void RefuseCopies()
    {
        foreach (var (first, second) in Files.Zip(Files.Skip(1)))
        {
            if ((first.Subject, first.Session, first.Run) == (second.Subject, second.Session, second.Run)
                && (first.Session is not null || Path.GetFileName(first.Path) == Path.GetFileName(second.Path)))
            {
                throw new InputException($"{first.Path} and {second.Path} are the same run of {first.Subject}. "
                    + "Remove one, or point at a folder that holds only one.");
            }
        }
    }

    private void ReportMissingRuns(List<string> subjects, bool named)
    {
        var absent = subjects.Except(Files.Select(file => file.Subject)).ToList();
        var runs = _runs is null ? "the selected sessions" : $"runs {string.Join(", ", _runs)}";
        if (absent.Count > 0 && (named || Files.Count == 0))
        {
            throw new InputException($"{Folder.Root} has none of {runs} for {Selection.Abridge(absent)}. "
                + "Fetch those files, or change ingest.subjects, ingest.runs or ingest.classes.");
        }

        if (absent.Count > 0)
        {
            _notices.Add($"Left out {Selection.Abridge(absent)}, who have none of {runs}.");
        }

        var incomplete = Files.GroupBy(file => file.Subject)
            .Where(own => _runs is not null && own.All(file => file.Run is not null)
                && _runs.Except(own.Select(file => file.Run!.Value)).Any())
            .Select(own => own.Key).ToList();
        if (incomplete.Count > 0)
        {
            _notices.Add($"{Selection.Abridge(incomplete)}: only some of {runs} are there.");
        }
    }
}

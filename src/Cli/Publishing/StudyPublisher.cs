using BciPipeline.Cli.Running;
using BciPipeline.Common;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Evaluate;
using BciPipeline.Stages.Evaluate.Csv;
using BciPipeline.Stages.Evaluate.Trajectory;
using BciPipeline.Stages.Studies;
using BciPipeline.Tracking.Runs;

namespace BciPipeline.Cli.Publishing;

/// <summary>Turns a study's artifacts into its files, its tracked runs and what the terminal shows.</summary>
internal sealed class StudyPublisher
{
    private readonly StudyPlan _plan;
    private readonly RunRequest _request;
    private readonly Provenance _provenance;
    private readonly StudyRuns _runs;
    private readonly StudyTracking _tracking;
    private readonly string _folder;

    private StudyPublisher(StudyPlan plan, RunRequest request)
    {
        (_plan, _request, _folder) = (plan, request, request.OutFolder(plan.Name));
        if (File.Exists(_folder))
        {
            throw new InputException($"{_folder} is a file. Give --out a folder for the results.");
        }

        _provenance = Provenance.Of(plan, TimeProvider.System.GetUtcNow());
        _runs = new(plan, _provenance);
        _tracking = new(plan, request, _runs.Parent());
    }

    /// <summary>Checks where results are to go and opens the study's run, before any work.</summary>
    public static StudyPublisher Start(StudyPlan plan, RunRequest request) => new(plan, request);

    /// <summary>Ends the run of a study that has no results.</summary>
    public void Abandon(bool interrupted)
    {
        if (_tracking.Parent.Status == RunStatus.Running)
        {
            _tracking.End(interrupted ? RunStatus.Killed : RunStatus.Failed, []);
        }
    }

    /// <summary>Gives the exit code. If an artifact turns out to be damaged, it may be called again after the repair.</summary>
    public int Publish(
        Unit<Evaluation> evaluation,
        IReadOnlyList<Findings> findings,
        Results results,
        IReadOnlyList<string> notices,
        IReadOnlyList<string> failedSubjects)
    {
        var study = new Publication(_plan, _provenance, results.Read(evaluation), notices, failedSubjects);
        var outcomes = findings.SelectMany(family => family.Outcomes).ToList();
        var report = StudyReport.Compose(study, findings.SelectMany(family => family.Sections?.Invoke(results) ?? []));
        var files = new Deliverables(
            report.ToHtml(), TimingsCsv.Text(outcomes, results), [.. report.Sections.SelectMany(each => each.Drawings)]);
        WriteFiles(study, files, outcomes, results);
        var children = _runs.Complete(_tracking.Parent, study, files, outcomes, results);

        var asJson = _request.Json && !_request.IdsOnStdout;
        if (!asJson)
        {
            (_request.IdsOnStdout ? Console.Error : Console.Out).Write(study.ToText());
        }

        Console.Error.WriteLine($"\nResults are in {_folder}; open {Path.Combine(_folder, "report.html")}");
        _tracking.End(failedSubjects.Count > 0 ? RunStatus.Failed : RunStatus.Finished, children);
        if (asJson)
        {
            var json = CiSummaries.Json(study);
            (json["out"], json["tracking"]) = (Path.GetFullPath(_folder), _tracking.Location);
            Console.Out.WriteLine(json.ToJsonString());
        }

        return failedSubjects.Count > 0 ? ExitCode.Failed
            : study.MissesExpectations ? ExitCode.ExpectationMissed
            : _tracking.HasFailed ? ExitCode.Failed
            : ExitCode.Done;
    }

    private void WriteFiles(Publication study, Deliverables files, List<Outcome> outcomes, Results results)
    {
        var predictions = Path.Combine(_folder, "predictions.csv");
        var trajectories = Path.Combine(_folder, "trajectories.csv");
        var changed = Export(study.Evaluation.Artifact, Evaluation.ScoresFile);
        if (changed)
        {
            // They would belong to the scores that have just been replaced.
            File.Delete(predictions);
            File.Delete(trajectories);
        }

        if (_request.Predictions)
        {
            AtomicFile.Write(predictions, stream => PredictionsCsv.Write(stream, outcomes, results));
        }

        if (_request.Predictions && TrajectoriesCsv.HasRows(outcomes))
        {
            AtomicFile.Write(trajectories, stream => TrajectoriesCsv.Write(stream, outcomes, results));
        }

        Export(study.Evaluation.Artifact, Evaluation.SummaryFile);
        FigureFolder.Write(Path.Combine(_folder, "figures"), files.Figures);
        AtomicFile.WriteText(Path.Combine(_folder, "timings.csv"), files.Timings);
        AtomicFile.WriteText(Path.Combine(_folder, "report.html"), files.Report);
        AtomicFile.WriteText(Path.Combine(_folder, "summary.md"), CiSummaries.Markdown(study));
        AtomicFile.WriteText(Path.Combine(_folder, CiSummaries.JsonFile), CiSummaries.Json(study).ToJsonString() + "\n");
        AtomicFile.WriteText(Path.Combine(_folder, "measured.yaml"), CiSummaries.Pins(study));
        AtomicFile.WriteText(Path.Combine(_folder, "junit.xml"), CiSummaries.JUnit(study));
    }

    /// <summary>Copies a file to the results unless it is there already, and says whether it had to.</summary>
    private bool Export(Artifact artifact, string name)
    {
        var (source, target) = (artifact.PathOf(name), new FileInfo(Path.Combine(_folder, name)));
        var stored = artifact.Record.Files.First(file => file.Name == name);
        if (target.Exists && target.Length == stored.Size && Fingerprint.OfFile(target.FullName) == stored.Hash)
        {
            return false;
        }

        using var content = File.OpenRead(source);
        AtomicFile.Write(target.FullName, stream => content.CopyTo(stream, 1 << 18));
        return true;
    }
}

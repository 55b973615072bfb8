using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Datasets;
using BciPipeline.Datasets.Channels;
using BciPipeline.Engine;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Formats;

namespace BciPipeline.Stages.Ingest;

/// <summary>Finds and checks the raw files, and plans one unit for each subject that copies their signals.</summary>
public static class IngestStage
{
    private static readonly Setting<string> LayoutName = new("ingest.layout", ValueKind.Text, "The layout that was recognised.");

    private static readonly Setting<IReadOnlyList<string>> Sources =
        new("ingest.sources", IngestSettings.Names, "For each file, the runs that are read from it and its fingerprint.");

    /// <exception cref="InputException">The data cannot serve the study. No work has started.</exception>
    public static Cohort Plan(
        WorkGraph graph, Settings settings, Workspace workspace, int jobs, bool dryRun, CancellationToken cancellation)
    {
        var (folder, discard) = settings.Has(IngestSettings.Path) ? (settings.Get(IngestSettings.Path), false)
            : SimulatedData.All.Any(settings.IsGiven) ? SimulatedData.Provide(settings, workspace, dryRun, jobs, cancellation)
            : throw settings.Error(
                IngestSettings.Path, "the study has no data. Give --data DIR, or set ingest.path or ingest.simulate.");
        try
        {
            var dataset = IngestSettings.Open(folder, settings);
            var reading = settings.Only(IngestSettings.Reading).With(LayoutName, dataset.Layout.Name);
            var surveys = new SurveyCache(workspace, dataset.RunFilter, readOnly: dryRun);
            var files = Workers.Map(dataset.Files, jobs, file =>
            {
                cancellation.ThrowIfCancellationRequested();
                try
                {
                    return new RawFile(dataset, file, reading, workspace.RawFiles, surveys);
                }
                catch (FileFormatException error)
                {
                    throw new SubjectException(file.Subject, $"{file.Subject}: {error.Message}", error);
                }
            });
            return Plan(graph, dataset, [.. files.Where(file => file.Survey.Runs.Count > 0)], reading);
        }
        finally
        {
            if (discard)
            {
                Directory.Delete(folder, recursive: true);
            }
        }
    }

    private static Cohort Plan(WorkGraph graph, Dataset dataset, List<RawFile> files, Settings reading)
    {
        CohortChecks.Refuse(dataset, files, reading);
        foreach (var notice in CohortChecks.Notices(dataset, files, reading.Get(IngestSettings.Classes)))
        {
            graph.Notice(notice.Text, notice.About);
        }

        var subjects = new List<Subject>();
        foreach (var own in files.GroupBy(file => file.Data.Subject).Select(group => group.ToList()))
        {
            var name = own[0].Data.Subject;
            var unit = graph.Add(
                Recordings.Kind, name, reading.With(Sources, own.ConvertAll(file => file.Identity)), [], context =>
                    Copy(context, dataset, own));
            subjects.Add(new(name, [.. own.SelectMany(file => file.Survey.Runs)], unit));
        }

        return new(
            dataset.Layout.Name,
            dataset.Folder.Root,
            Fingerprint.OfText(string.Join('\n', files.Select(file => $"{file.Data.Subject} {file.Identity}"))),
            files.Exists(file => file.Survey.IsSimulated),
            reading.Get(IngestSettings.Classes),
            subjects);
    }

    private static void Copy(UnitContext context, Dataset dataset, List<RawFile> files)
    {
        var index = 0;
        foreach (var file in files)
        {
            foreach (var run in dataset.Read(file.Data))
            {
                // Its warnings were given while planning.
                var signal = new RunSignal(run, IngestSettings.Channels(context.Settings), warn: _ => { });
                var amplitude = new AmplitudeCheck(signal.Channels);
                using var array = context.Output.CreateArray<float>(
                    Recordings.SignalName(index++), signal.Channels.Count, signal.Samples);
                signal.Copy((channel, start, samples) =>
                {
                    context.Cancellation.ThrowIfCancellationRequested();
                    amplitude.Add(channel, samples);
                    array.Write(((long)channel * signal.Samples) + start, samples);
                });
                if (amplitude.Warning is { } warning)
                {
                    context.Output.Notice(warning);
                }
            }

            file.RefuseIfChanged();
        }

        Recordings.WriteRuns(context.Output, files.SelectMany(file => file.Survey.Runs));
        context.Output.WriteJson("sources", files.SelectMany(file => file.Parts).Distinct().ToJsonArray(
            part => new JsonObject { ["file"] = dataset.Folder.Relative(part.Path), ["xxh128"] = part.Fingerprint }));
    }
}

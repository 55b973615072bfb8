using BciPipeline.Common;
using BciPipeline.Datasets;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;

namespace BciPipeline.Stages.Ingest;

/// <summary>What can be seen to be wrong or odd before any sample is read.</summary>
internal static class CohortChecks
{
    public static void Refuse(Dataset dataset, List<RawFile> files, Settings settings)
    {
        if (files.Count == 0)
        {
            throw new InputException(
                $"{dataset.Folder.Root} has none of the selected runs. Change ingest.sessions or ingest.runs.");
        }

        var subjects = files.GroupBy(file => file.Data.Subject).ToList();
        foreach (var (index, name) in settings.Get(IngestSettings.Classes).Index())
        {
            var lacking = subjects.FindAll(
                own => !own.SelectMany(file => file.Survey.Runs).Any(run => run.Cues.Any(cue => cue.Class == index)));
            if (lacking.Count == 0)
            {
                continue;
            }

            var tasks = lacking.SelectMany(own => own).SelectMany(file => file.Survey.Tasks).Distinct()
                .Order(NaturalOrder.Instance).ToList();
            var cued = tasks.Count == 0 ? "have no events" : $"cue {Selection.Abridge(tasks)}";
            if (lacking.Count < subjects.Count)
            {
                var problem =
                    $"the class {name} has no trials for {Selection.Abridge(lacking.ConvertAll(own => own.Key))}, whose runs {cued}. "
                    + "Leave them out with ingest.exclude, or change ingest.classes.";
                throw new SubjectException(lacking[0].Key, settings.Error(IngestSettings.Classes, problem).Message);
            }

            throw settings.Error(
                IngestSettings.Classes, $"the class {name} has no trials in {dataset.Folder.Root}. The selected runs {cued}. "
                + $"Change ingest.classes or ingest.runs, or name the event that cues it, as in ingest.events: {{ CODE: {name} }}.");
        }
    }

    public static IEnumerable<Notice> Notices(Dataset dataset, List<RawFile> files, IReadOnlyList<string> classes)
    {
        var notices = dataset.Notices.Select(text => new Notice(text, "")).ToList();
        foreach (var file in files)
        {
            var strays =
                from task in file.Survey.Tasks
                where !classes.Any(name => Classes.Includes(name, task))
                from name in classes
                where Classes.LookAlike(name, task)
                select $"The event '{task}' is not the class {name}, so its trials are left out. If it should be, "
                    + "add it to ingest.events.";
            notices.AddRange(
                file.Survey.Warnings.Concat(strays).Select(text => new Notice(text, Path.GetFileName(file.Data.Path))));
        }

        if (files.Exists(file => file.Survey.IsSimulated) && !files.TrueForAll(file => file.Survey.IsSimulated))
        {
            notices.Add(new("The folder mixes simulated and recorded files, so the whole study is labelled as simulated.", ""));
        }

        return notices;
    }
}

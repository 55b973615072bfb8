using BciPipeline.Engine.Manifests;
using BciPipeline.Stages.Ingest;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Train;

/// <summary>The second dataset of a split across datasets, which is only learnt from.</summary>
internal static class SourceDataset
{
    /// <summary>The study's subjects and then the source's, as one cohort, so that all get the same channels and rate.</summary>
    public static Cohort Join(StudyPlan plan, Settings settings)
    {
        var (path, target) = (settings.Get(TrainSettings.Source), plan.Cohort);
        var ingest = File.Exists(path)
            ? Manifest.Load(path, Families.Settings, []).Points[0]
            : Settings.Defaults.With(IngestSettings.Path, path);
        if (!ingest.Has(IngestSettings.Path))
        {
            throw settings.Error(TrainSettings.Source, $"{path} does not say where its data are. Give it {IngestSettings.Path}.");
        }

        var source = IngestStage.Plan(
            plan.Graph, ingest.With(
                IngestSettings.Classes, target.Classes), plan.Workspace, jobs: 1, dryRun: true, CancellationToken.None);
        if (source.Subjects.FirstOrDefault(
            subject => target.Subjects.Any(other => other.Recordings == subject.Recordings)) is { } both)
        {
            throw settings.Error(
                TrainSettings.Source, $"the recordings of {both.Name} are in both {source.Path} and {target.Path}, so "
                + "they would be tested on after being learnt from. Leave them out of one with ingest.exclude.");
        }

        if (source.IsSimulated && !target.IsSimulated)
        {
            plan.Graph.Notice($"the source dataset {source.Path} is simulated.");
        }

        return target with
        {
            Path = $"{target.Path} and {source.Path}",
            Subjects =
                [.. target.Subjects, .. source.Subjects.Select(subject => subject with { Name = $"source {subject.Name}" })],
        };
    }
}

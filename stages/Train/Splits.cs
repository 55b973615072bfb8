using BciPipeline.Common;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Ingest;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Train;

public enum Split
{
    LeaveOneSubjectOut,
    KFold,
    CrossSession,
    WithinSubject,
    CrossDataset,
}

/// <summary>Whom one fold learns from, and whom it is tested on.</summary>
public sealed record FoldPlan(IReadOnlyList<PreparedSubject> Sources, PreparedSubject Target);

/// <summary>Divides a study's data into sources and targets.</summary>
public static class Splits
{
    /// <summary>The keys that the split of <paramref name="settings"/> reads.</summary>
    public static IEnumerable<Setting> KeysOf(Settings settings) => settings.Get(TrainSettings.Split) switch
    {
        Split.KFold => [TrainSettings.Split, TrainSettings.Folds],
        Split.CrossSession => [TrainSettings.Split, TrainSettings.RunsAsSessions],
        Split.CrossDataset => [TrainSettings.Split, TrainSettings.Source],
        _ => [TrainSettings.Split],
    };

    /// <summary>Plans the preprocessing, and gives a fold for each target in the cohort's order.</summary>
    public static (PreparedCohort Prepared, IReadOnlyList<DomainFold> Folds) Plan(StudyPlan plan, Settings settings)
    {
        var split = settings.Get(TrainSettings.Split);
        var cohort = split == Split.CrossDataset ? SourceDataset.Join(plan, settings) : plan.Cohort;
        var prepared = PreprocessStage.Plan(plan.Graph, cohort, settings);
        var (domains, targets) = (prepared.Subjects.Select(subject => new Domain(subject)).ToList(), plan.Cohort.Subjects.Count);
        var folds = split switch
        {
            Split.LeaveOneSubjectOut => InGroups(domains, LeaveOneSubjectOut(cohort, prepared).Count),
            Split.KFold => InGroups(domains, FoldCount(settings, domains.Count)),
            Split.CrossSession => prepared.Subjects.SelectMany(subject => AcrossSessions(plan.Graph, subject, settings)),
            Split.WithinSubject => domains.Select(target => new DomainFold([], target)),
            _ => domains[..targets].Select(target => new DomainFold(domains[targets..], target)),
        };
        return (prepared, [.. folds]);
    }

    public static IReadOnlyList<FoldPlan> LeaveOneSubjectOut(Cohort cohort, PreparedCohort prepared)
    {
        var subjects = prepared.Subjects;
        return subjects is [var only]
            ? throw new InputException($"{cohort.Path}: only one subject ({only.Name}) is selected, and leaving one out needs at "
                + "least two. Add subjects to the folder or to ingest.subjects.")
            : [.. subjects.Select(target => new FoldPlan([.. subjects.Where(other => other.Name != target.Name)], target))];
    }

    /// <summary>Subjects are dealt to the groups in turn, and each learns from the groups that it is not in.</summary>
    private static IEnumerable<DomainFold> InGroups(List<Domain> domains, int groups) =>
        domains.Select((target, i) => new DomainFold([.. domains.Where((_, j) => j % groups != i % groups)], target));

    private static int FoldCount(Settings settings, int subjects) => settings.Get(TrainSettings.Folds) <= subjects
        ? settings.Get(TrainSettings.Folds)
        : throw settings.Error(
            TrainSettings.Folds,
                $"{subjects} subjects cannot fill {settings.Get(TrainSettings.Folds)} folds. Lower {TrainSettings.Folds}.");

    /// <summary>A subject's first session is the source for each later one.</summary>
    private static IEnumerable<DomainFold> AcrossSessions(WorkGraph graph, PreparedSubject subject, Settings settings)
    {
        var (runOf, runs) = (subject.RunOfTrial, subject.Subject.Runs);
        var parts = Enumerable.Range(0, runOf.Count).GroupBy(trial => runs[runOf[trial]].Session).ToList();
        if (parts is [var only] && settings.Get(TrainSettings.RunsAsSessions) && runOf[0] != runOf[^1])
        {
            parts = [.. only.GroupBy(trial => runOf[trial] == runOf[0] ? "" : only.Key)];
            var later = runOf.Distinct().Skip(1).Select(run => runs[run].Name);
            graph.Notice($"there is one session, so runs stand in: run {runs[runOf[0]].Name} is the source, and the target is "
                + $"{string.Join(" and ", later)}. Runs drift less than days do.", subject.Name);
        }

        if (parts.Count < 2)
        {
            throw settings.Error(TrainSettings.Split, $"{subject.Name} has only one session" + (runOf[0] == runOf[^1]
                ? " and one run, so there is nothing to transfer from. Leave the subject out with ingest.exclude, or add runs."
                : $". Set '{TrainSettings.RunsAsSessions}: true' to let its first run be the source."));
        }

        var source = new Domain(graph, subject, [.. parts[0]]);
        return parts.Skip(1).Select(part => new DomainFold([source], new Domain(graph, subject, [.. part]), part.Key));
    }
}

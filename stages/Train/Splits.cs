using BciPipeline.Common;
using BciPipeline.Stages.Ingest;
using BciPipeline.Stages.Preprocess;

namespace BciPipeline.Stages.Train;

public enum Split
{
    LeaveOneSubjectOut,
}

/// <summary>Whom one fold learns from, and whom it is tested on.</summary>
public sealed record FoldPlan(IReadOnlyList<PreparedSubject> Sources, PreparedSubject Target);

public static class Splits
{
    public static IReadOnlyList<FoldPlan> LeaveOneSubjectOut(Cohort cohort, PreparedCohort prepared) => prepared.Subjects is [var only]
        ? throw new InputException($"{cohort.Path}: only one subject ({only.Name}) is selected, and leaving one out needs at least two. "
            + "Add subjects to the folder or to ingest.subjects.")
        : [.. prepared.Subjects.Select(target => new FoldPlan([.. prepared.Subjects.Where(other => other.Name != target.Name)], target))];
}

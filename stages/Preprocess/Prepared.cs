using BciPipeline.Engine.Work;
using BciPipeline.Stages.Ingest;

namespace BciPipeline.Stages.Preprocess;

/// <summary>A cohort's planned trials, which have the same channels, rate and length for every subject.</summary>
public sealed record PreparedCohort(
    IReadOnlyList<string> Channels, double Rate, int Samples, IReadOnlyList<PreparedSubject> Subjects);

/// <param name="RunOfTrial">For each trial, an index into the subject's runs. Its length is the number of trials.</param>
public sealed record PreparedSubject(Subject Subject, IReadOnlyList<int> RunOfTrial, Unit<Trials> Trials, Unit<Labels> Labels)
{
    public string Name => Subject.Name;
}

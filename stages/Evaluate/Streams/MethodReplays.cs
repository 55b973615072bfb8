using BciPipeline.Reports.Charts;
using BciPipeline.Stages.Evaluate.Summaries;
using BciPipeline.Stages.Ingest;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Evaluate.Streams;

/// <summary>One method's replays and their profiles, subject by subject.</summary>
internal sealed record MethodReplays(Cohort Cohort, IReadOnlyList<ScoredReplay> Replays, IReadOnlyList<StreamProfile> Profiles)
{
    public Method Method => Replays[0].Method;

    public string Label => $"{Method.Name} ({Method.AccessName})";

    /// <summary>Says when the data are simulated, because a figure may be copied out of its report.</summary>
    public Axis Percent(string title) =>
        new(Cohort.IsSimulated ? $"{title} (%), simulated data" : $"{title} (%)") { Factor = 100 };

    public Axis Accuracy(string title) => Percent(title) with { Guides = [new(1.0 / Cohort.Classes.Count, "chance")] };

    /// <summary>For each bin, the mean over the subjects who have a value in it.</summary>
    public double[] Mean(Func<StreamProfile, double[]> values) =>
    [
        .. Profiles.SelectMany(profile => values(profile).Index())
            .GroupBy(value => value.Index, value => value.Item)
            .Select(bin => MethodScores.Mean([.. bin])),
    ];
}

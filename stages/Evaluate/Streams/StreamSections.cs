using BciPipeline.Engine.Work;
using BciPipeline.Numerics.Statistics;
using BciPipeline.Reports.Documents;
using BciPipeline.Stages.Ingest;
using BciPipeline.Stages.Replay;

namespace BciPipeline.Stages.Evaluate.Streams;

/// <summary>The report's account of a stream: when it is decoded rightly, how surely, from where and how fast.</summary>
internal static class StreamSections
{
    public static IEnumerable<Section> Of(Cohort cohort, IEnumerable<ScoredReplay> replays, Results results)
    {
        var methods = replays.Where(replay => results.Has(replay.Scores))
            .GroupBy(replay => replay.Method)
            .Select(own => new MethodReplays(cohort, [.. own], [.. own.Select(replay => replay.Profile(results))]))
            .ToList();
        if (methods.Count == 0)
        {
            return [];
        }

        Section[] sections =
        [
            new("Within the trial and over the stream", [.. LookingAhead(methods), .. CourseSection.Blocks(methods)]),
            new("Confidence", [CourseSection.Confidence(methods)]),
            new("Electrodes", [.. ElectrodeSection.Blocks(methods)]),
            new("Training data", [.. CompositionSection.Blocks(methods)]),
            new("Latency", [Latency(methods, results)]),
        ];
        return sections.Where(section => section.Blocks.Count > 0);
    }

    private static IEnumerable<Block> LookingAhead(List<MethodReplays> methods)
    {
        if (methods.FindAll(each => StreamScoring.LooksAhead(each.Method)) is [_, ..] marked)
        {
            var which = marked.Count == methods.Count ? "every method" : string.Join(", ", marked.Select(each => each.Label));
            yield return new Callout(
                "Non-causal", $"The signal of {which} passed zero-phase filters, which look ahead. A live system cannot.");
        }
    }

    private static Table Latency(List<MethodReplays> methods, Results results)
    {
        string[] headings = ["median (ms)", "99th percentile (ms)", "maximum (ms)", "missed deadlines"];
        return new(
            "From the arrival of a window's last samples until it is decoded and adapted to, on the machine that ran the "
            + "replay and under its load. Percentiles are those of the median subject.",
            [new("method", IsText: true), .. headings.Select(heading => new Column(heading))],
            methods.ConvertAll(Row));

        Cell[] Row(MethodReplays method)
        {
            var timings = method.Replays.SelectMany(each => ReplayStage.Timings(each.Method, results, each.Replay))
                .ToLookup(timing => timing.Metric, timing => timing.Value);
            return
            [
                method.Label,
                $"{Descriptive.Median([.. timings["latency_p50_ms"]]):F2}",
                $"{Descriptive.Median([.. timings["latency_p99_ms"]]):F2}",
                $"{timings["latency_max_ms"].Max():F2}",
                $"{timings["missed_deadlines"].Sum()}",
            ];
        }
    }
}

using BciPipeline.Engine.Manifests;
using BciPipeline.Numerics.Statistics;
using BciPipeline.Reports.Documents;
using BciPipeline.Stages.Evaluate.Summaries;
using BciPipeline.Stages.Train;

namespace BciPipeline.Stages.Evaluate.Streams;

/// <summary>
/// Whether more runs help, and whether more subjects do better than as many runs from fewer (Wimpff et al. 2024).
/// </summary>
internal static class CompositionSection
{
    private static readonly Testing Testing = new(PairedTest.T, Alternative.Greater, Correction.None);
    private static readonly Setting<int> Subjects = NetworkSettings.Subjects, Runs = NetworkSettings.Runs;

    public static IEnumerable<Block> Blocks(IEnumerable<MethodReplays> methods)
    {
        var compositions = methods.Where(each => each.Method.Settings.Has(Subjects) && each.Method.Settings.Has(Runs))
            .Select(each => new Composition(each, each.Method.Settings.Get(Subjects), each.Method.Settings.Get(Runs)))
            .ToList();
        var format = new MetricFormat("tacc");
        List<Cell[]> rows =
        [
            .. from first in compositions
               from second in compositions
               let isMoreRuns = first.Subjects == second.Subjects && first.Runs > second.Runs
               let isMoreSubjects = first.Subjects > second.Subjects && first.Total == second.Total
               where (isMoreRuns || isMoreSubjects) && first.Rest == second.Rest
               orderby isMoreSubjects
               let comparison = Testing.Compare(first.Accuracies(first), second.Accuracies(first))
               select new Cell[]
               {
                   isMoreRuns ? "more runs" : "more subjects, as many runs in all", first.Of.Method.Name, second.Of.Method.Name,
                   format.Difference(comparison.Difference.Mean), MetricFormat.P(comparison.P),
               },
        ];
        if (rows.Count > 0)
        {
            yield return new Table(
                $"The gain in tacc, in points: {Testing.Description}.",
                [new("question", IsText: true), new("method", IsText: true), new("against", IsText: true), new("gain"), new("p")],
                rows);
        }
    }

    private sealed record Composition(MethodReplays Of, int Subjects, int Runs)
    {
        public int Total => Subjects * Runs;

        /// <summary>Equal for methods that differ in their composition alone.</summary>
        public string Rest => Of.Method.Settings.With(NetworkSettings.Subjects, 1).With(NetworkSettings.Runs, 1).ToJson();

        /// <summary>For each of the subjects that <paramref name="order"/> was tested on; NaN where this one was not.</summary>
        public double[] Accuracies(Composition order)
        {
            var own = Of.Replays.Zip(Of.Profiles)
                .ToDictionary(each => each.First.Scores.Name, each => each.Second.OverStream.Accuracy);
            return [.. order.Of.Replays.Select(replay => own.GetValueOrDefault(replay.Scores.Name, double.NaN))];
        }
    }
}

using BciPipeline.Common;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Evaluate.Streams;

/// <summary>One method's replay of one subject, and its scores.</summary>
internal sealed record ScoredReplay(Method Method, Unit<Predictions> Replay, Unit<Scores> Scores)
{
    public StreamProfile Profile(Results results) => StreamProfile.From(results.ArtifactOf(Scores).ReadJson("profile"));
}

/// <summary>Scores a replay by trial (TAcc), by the vote of a trial's windows (uTAcc) and by window (WAcc).</summary>
internal static class StreamScoring
{
    /// <summary>A row of this name, with the value 1, marks results that a live system could not have given.</summary>
    public const string NonCausal = "non_causal";

    private static readonly ArtifactKind<Scores> Kind = Scores.Kind("stream-scores", 1);
    private static readonly Setting<IReadOnlyList<string>> Named = new("method", ValueKind.ListOf(ValueKind.Text), "");

    public static IReadOnlyList<string> Metrics { get; } = ["tacc", "utacc", "wacc"];

    public static bool LooksAhead(Method method) => method.Settings.Get(PreprocessSettings.Phase) != FilterPhase.Causal;

    public static ScoredReplay Plan(
        WorkGraph graph, Method method, Unit<Labels> labels, Unit<Predictions> replay, Unit<Predictions>? dropped)
    {
        var own = Settings.None.With(Named, [method.Name, method.AccessName]);
        Unit[] inputs = dropped is null ? [labels, replay] : [labels, replay, dropped];
        return new(method, replay, graph.Add(Kind, replay.Name, own, inputs, context =>
        {
            var (actual, predictions) = (context.Read(labels).Values, context.Read(replay));
            if (predictions.Sets[0].Trials.IsEmpty)
            {
                throw new InputException("no window of the continuous stream lies within a trial. Shorten feature.window, or "
                    + "use replay.mode: trials.");
            }

            Score(method, predictions, actual).Write(context.Output);
            context.Output.WriteJson(
                "profile", StreamProfile.Of(predictions, dropped is null ? null : context.Read(dropped), actual).ToJson());
        }));
    }

    private static Scores Score(Method method, Predictions predictions, int[] labels)
    {
        var scores = new Scores();
        var group = scores.For(new(MethodId.Of(method)));
        foreach (var set in predictions.Sets)
        {
            var trials = TrialVerdict.All(set, predictions.Classes).ConvertAll(each => (Label: labels[each.Trial], each.Verdict));
            group.Add("tacc", (double)trials.Count(trial => trial.Verdict.Averaged == trial.Label) / trials.Count, set.Repeat);
            group.Add("utacc", (double)trials.Count(trial => trial.Verdict.Voted == trial.Label) / trials.Count, set.Repeat);
            group.Add("wacc", (double)trials.Sum(trial => trial.Verdict.Votes[trial.Label]) / set.Trials.Length, set.Repeat);
            scores.Tested = new(trials.Count, predictions.Classes, trials.CountBy(trial => trial.Label).Max(each => each.Value));
        }

        if (LooksAhead(method))
        {
            group.Add(NonCausal, 1);
        }

        return scores;
    }
}

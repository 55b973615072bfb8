using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Evaluate;
using BciPipeline.Stages.Train;

namespace BciPipeline.Stages.Adapt;

/// <summary>One setting of the tuned keys, and where its predictions are.</summary>
/// <param name="Inner">For each of the fold's nested folds.</param>
internal sealed record Candidate(string Values, string Variant, Unit<Predictions> Outer, IReadOnlyList<Unit<Predictions>> Inner);

/// <param name="Accuracy">The candidate's mean over the nested folds, each averaged over its repeats.</param>
internal sealed record Choice(int Labelled, int Candidate, string Values, double Accuracy);

/// <summary>Chooses among candidates by leaving out each source subject in turn, so that the target has no say.</summary>
internal static class Tuning
{
    public const string Variant = "tuned";

    private static readonly ArtifactKind<Choice[]> ChoiceKind = new(StageNames.Adapt, "choices", 1, Read);
    private static readonly ArtifactKind<Predictions> ChosenKind = Predictions.Kind(StageNames.Adapt, "chosen-predictions", 1);

    private static readonly Setting<IReadOnlyList<string>> Planned = new(
        "candidates", ValueKind.ListOf(ValueKind.Text), "In order.");

    /// <summary>The choice for each budget, and the chosen candidates' predictions of the target.</summary>
    public static (Unit<Choice[]> Choices, Unit<Predictions> Predictions) Plan(
        WorkGraph graph, DomainFold fold, string method, IReadOnlyList<Candidate> candidates)
    {
        var own = Settings.None.With(
            Planned, [method, .. candidates.Select(candidate => $"{candidate.Values}: {candidate.Variant}")]);
        Unit[] inner =
            [.. fold.Sources.Select(source => source.Subject.Labels), .. candidates.SelectMany(candidate => candidate.Inner)];
        var choices = graph.Add(ChoiceKind, fold.Name, own, inner, context => Choose(context, fold, method, candidates));
        return (choices,
            graph.Add(ChosenKind, fold.Name, own, [choices, .. candidates.Select(candidate => candidate.Outer)], context =>
        {
            var sets = context.Read(choices).SelectMany(choice => context.Read(candidates[choice.Candidate].Outer).Sets
                .Where(set => set.Variant == candidates[choice.Candidate].Variant && set.Labelled == choice.Labelled));
            new Predictions(context.Read(candidates[0].Outer).Classes, [.. sets.Select(set => set with { Variant = Variant })])
                .Write(context.Output);
        }));
    }

    private static void Choose(UnitContext context, DomainFold fold, string method, IReadOnlyList<Candidate> candidates)
    {
        // Every nested fold has as many repeats, so one mean serves. A tie goes to the candidate that the manifest lists first.
        var scored = candidates.SelectMany((candidate, index) => candidate.Inner.Zip(fold.Sources)
            .SelectMany(inner => context.Read(inner.First).Sets.Where(set => set.Variant == candidate.Variant)
                .Select(set =>
                    (Budget: set.Labelled ?? 0, Accuracy: Accuracy(set, context.Read(inner.Second.Subject.Labels).Values))))
            .GroupBy(score => score.Budget, score => score.Accuracy)
            .Select(scores => new Choice(scores.Key, index, candidate.Values, scores.Average())));
        var choices = scored.GroupBy(choice => choice.Labelled).OrderBy(budget => budget.Key)
            .Select(budget => budget.MaxBy(choice => Math.Round(choice.Accuracy, 12))!).ToList();
        context.Output.WriteJson("choices", choices.ToJsonArray(choice => new JsonObject
        {
            ["labelled"] = choice.Labelled,
            ["candidate"] = choice.Candidate,
            ["values"] = choice.Values,
            ["accuracy"] = choice.Accuracy,
        }));
        choices.ForEach(
            choice => context.Output.Notice($"{method} chose {choice.Values} for {choice.Labelled} labelled trials."));
    }

    private static double Accuracy(PredictionSet set, int[] labels)
    {
        var odds = set.LogOdds.Length / set.Trials.Length;
        return Enumerable.Range(0, set.Trials.Length).Average(
            row =>
                ClassificationScoring.Decide(set.LogOdds.Span.Slice(row * odds, odds)) == labels[set.Trials.Span[row]] ? 1.0 : 0);
    }

    private static Choice[] Read(Artifact artifact) => artifact.ReadJson("choices").ToArray(
        choice =>
            new Choice(
                (int)choice["labelled"]!, (int)choice["candidate"]!, (string)choice["values"]!, (double)choice["accuracy"]!));
}

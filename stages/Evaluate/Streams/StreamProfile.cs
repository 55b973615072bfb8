using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Stages.Adapt;

namespace BciPipeline.Stages.Evaluate.Streams;

/// <summary>Right decisions and all decisions, in bins.</summary>
internal sealed record Tally(int[] Right, int[] Counts)
{
    public Tally(int bins)
        : this(new int[bins], new int[bins])
    {
    }

    /// <summary>NaN for an empty bin.</summary>
    public double[] Accuracies => [.. Right.Zip(Counts, (right, count) => (double)right / count)];

    public double[] Shares => [.. Counts.Select(count => (double)count / Counts.Sum())];

    public double Accuracy => (double)Right.Sum() / Counts.Sum();

    public static Tally From(JsonNode json) => new(json[0].ToArray(count => (int)count), json[1].ToArray(count => (int)count));

    public JsonArray ToJson() => new(Right.ToJsonArray(count => count), Counts.ToJsonArray(count => count));

    public void Add(int bin, bool isRight)
    {
        Right[bin] += isRight ? 1 : 0;
        Counts[bin]++;
    }
}

/// <summary>Where one method is right for one subject, over all repeats. The report draws these.</summary>
/// <param name="ByWindow">Windows, by their place in the trial.</param>
/// <param name="OverStream">Trials, by the fifth of the stream in which they lie.</param>
/// <param name="ByEntropy">Trials, by the entropy of their mean probabilities.</param>
/// <param name="Electrodes">The channels that were dropped in turn, if any.</param>
/// <param name="Discriminancy">For each of them, the TAcc lost without it.</param>
internal sealed record StreamProfile(
    Tally ByWindow, Tally OverStream, Tally ByEntropy, string[] Electrodes, double[] Discriminancy)
{
    public const double EntropyBin = 0.1;

    private const int StreamParts = 5;

    public static StreamProfile Of(Predictions replay, Predictions? dropped, int[] labels)
    {
        var odds = replay.Classes - 1;
        var profile = new StreamProfile(
            new(replay.Sets[0].Windows.ToArray().DefaultIfEmpty().Max() + 1),
            new(StreamParts),
            new((int)(Math.Log(replay.Classes) / EntropyBin) + 1),
            dropped is null ? [] : [.. dropped.Sets.Select(set => set.Variant).Distinct().Skip(1)],
            dropped is null ? [] : Lost(dropped, labels));
        foreach (var set in replay.Sets)
        {
            for (var row = 0; row < set.Trials.Length; row++)
            {
                var decided = ClassificationScoring.Decide(set.LogOdds.Span.Slice(row * odds, odds));
                profile.ByWindow.Add(set.Windows.Span[row], decided == labels[set.Trials.Span[row]]);
            }

            var verdicts = TrialVerdict.All(set, replay.Classes);
            foreach (var (place, (trial, verdict)) in verdicts.Index())
            {
                var bin = Math.Clamp((int)(verdict.Entropy / EntropyBin), 0, profile.ByEntropy.Counts.Length - 1);
                profile.OverStream.Add(place * StreamParts / verdicts.Count, verdict.Averaged == labels[trial]);
                profile.ByEntropy.Add(bin, verdict.Averaged == labels[trial]);
            }
        }

        return profile;
    }

    public static StreamProfile From(JsonNode json) => new(
        Tally.From(json["by_window"]!), Tally.From(json["over_stream"]!), Tally.From(json["by_entropy"]!),
        json["electrodes"].ToTexts(), json["discriminancy"].ToArray(value => (double)value));

    public JsonObject ToJson() => new()
    {
        ["by_window"] = ByWindow.ToJson(),
        ["over_stream"] = OverStream.ToJson(),
        ["by_entropy"] = ByEntropy.ToJson(),
        ["electrodes"] = Electrodes.ToJsonArray(),
        ["discriminancy"] = Discriminancy.ToJsonArray(value => value),
    };

    /// <summary>The electrode discriminancy score (Kumar et al. 2024). The first variant is the one with every channel.</summary>
    private static double[] Lost(Predictions dropped, int[] labels)
    {
        var accuracies = dropped.Sets.GroupBy(set => set.Variant)
            .Select(sets => sets.SelectMany(set => TrialVerdict.All(set, dropped.Classes))
                .Average(each => each.Verdict.Averaged == labels[each.Trial] ? 1.0 : 0))
            .ToList();
        return [.. accuracies.Skip(1).Select(accuracy => accuracies[0] - accuracy)];
    }
}

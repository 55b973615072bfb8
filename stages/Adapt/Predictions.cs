using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Work;

namespace BciPipeline.Stages.Adapt;

/// <summary>What one model said about the trials that it was tested on.</summary>
/// <param name="Variant">Tells apart the methods that share a unit, such as classifiers on the same features.</param>
/// <param name="Trials">For each row, an index into all of the subject's trials.</param>
/// <param name="LogOdds">Rows × (classes − 1): each later class against the first. The largest wins, and the first class if none is positive.</param>
public sealed record PredictionSet(string Variant, int? Labelled, int? Repeat, ReadOnlyMemory<int> Trials, ReadOnlyMemory<float> LogOdds)
{
    /// <summary>For each row, the window within its trial; empty if whole trials were decoded.</summary>
    public ReadOnlyMemory<int> Windows { get; init; }
}

/// <summary>
/// A fold's predictions. <c>sets.npy</c> has a row of variant, labelled, repeat (−1 for none), rows and windows for each set;
/// the other arrays hold the sets end to end.
/// </summary>
public sealed record Predictions(int Classes, IReadOnlyList<PredictionSet> Sets)
{
    private const int SetColumns = 5;

    /// <summary>The kind of artifact in which one sort of method leaves its predictions.</summary>
    public static ArtifactKind<Predictions> Kind(string stage, string name, int codeVersion) => new(stage, name, codeVersion, Read);

    public void Write(ArtifactWriter output)
    {
        var variants = Sets.Select(set => set.Variant).Distinct().ToList();
        output.WriteJson("predictions", new JsonObject { ["variants"] = variants.ToJsonArray(), ["classes"] = Classes });
        int[] table = [.. Sets.SelectMany(set =>
            (int[])[variants.IndexOf(set.Variant), set.Labelled ?? -1, set.Repeat ?? -1, set.Trials.Length, set.Windows.Length])];
        var trials = Join(set => set.Trials);
        output.WriteArray<int>("sets", table, Sets.Count, SetColumns);
        output.WriteArray<int>("trials", trials);
        output.WriteArray<int>("windows", Join(set => set.Windows));
        output.WriteArray<float>("log-odds", Join(set => set.LogOdds), trials.Length, Classes - 1);
    }

    public static Predictions Read(Artifact artifact)
    {
        var about = artifact.ReadJson("predictions");
        var (variants, classes) = (about["variants"].ToTexts(), (int)about["classes"]!);
        ReadOnlyMemory<int> trials = artifact.ReadArray<int>("trials").Values, windows = artifact.ReadArray<int>("windows").Values;
        ReadOnlyMemory<float> logOdds = artifact.ReadArray<float>("log-odds").Values;
        List<PredictionSet> sets = [];
        foreach (var row in artifact.ReadArray<int>("sets").Values.Chunk(SetColumns))
        {
            sets.Add(new(variants[row[0]], Optional(row[1]), Optional(row[2]), Take(ref trials, row[3]), Take(ref logOdds, row[3] * (classes - 1)))
            {
                Windows = Take(ref windows, row[4]),
            });
        }

        return new(classes, sets);
    }

    private static int? Optional(int value) => value < 0 ? null : value;

    private static ReadOnlyMemory<T> Take<T>(ref ReadOnlyMemory<T> rest, int count)
    {
        var taken = rest[..count];
        rest = rest[count..];
        return taken;
    }

    private T[] Join<T>(Func<PredictionSet, ReadOnlyMemory<T>> column)
    {
        var (joined, filled) = (new T[Sets.Sum(set => column(set).Length)], 0);
        foreach (var part in Sets.Select(column))
        {
            part.CopyTo(joined.AsMemory(filled));
            filled += part.Length;
        }

        return joined;
    }
}

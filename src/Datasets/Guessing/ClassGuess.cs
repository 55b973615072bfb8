using BciPipeline.Common;

namespace BciPipeline.Datasets.Guessing;

/// <summary>Guesses which two events cue the classes of a first study.</summary>
public static class ClassGuess
{
    // 769 and 770 are GDF's codes for the left and the right hand.
    private static readonly (string, string)[] Usual = [(Classes.LeftHand, Classes.RightHand), ("left", "right"), ("769", "770")];

    /// <summary>
    /// The hands if they are there. Else two events that are about equally frequent, and of those the pair whose names
    /// share most, as T1 and T2 do. Null if there are no two events.
    /// </summary>
    public static (string First, string Second)? Of(IReadOnlyDictionary<string, int> counts)
    {
        var names = counts.Keys.Order(NaturalOrder.Instance).ToList();
        bool IsBalanced((string First, string Second) pair) =>
            Math.Abs(Math.Log((double)counts[pair.First] / counts[pair.Second])) < 0.3;
        var neighbours = names.Zip(names.Skip(1))
            .OrderByDescending(pair => IsBalanced(pair) && counts[pair.First] >= counts.Values.Max() / 8)
            .ThenByDescending(pair => pair.First.AsSpan().CommonPrefixLength(pair.Second))
            .ThenByDescending(pair => Math.Min(counts[pair.First], counts[pair.Second]));
        return Usual.Where(pair => counts.ContainsKey(pair.Item1) && counts.ContainsKey(pair.Item2)).Concat(neighbours)
            .Cast<(string, string)?>().FirstOrDefault();
    }
}

namespace BciPipeline.Networks;

/// <summary>Trials with their classes. Like a <see cref="TrialSet"/>, it is immutable and never copies a signal.</summary>
public sealed class TrainingSet
{
    internal TrainingSet(TrialSet trials, int[] labels)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(labels.Length, trials.Count);
        (Trials, Labels) = (trials, labels);
    }

    public TrialSet Trials { get; }

    public IReadOnlyList<int> Labels { get; }

    public int Count => Trials.Count;

    public static TrainingSet Concat(IEnumerable<TrainingSet> pieces)
    {
        TrainingSet[] all = [.. pieces];
        return TrialSet.Concat(all.Select(piece => piece.Trials)).Labelled(all.SelectMany(piece => piece.Labels));
    }

    public TrainingSet Subset(IEnumerable<int> trials)
    {
        int[] chosen = [.. trials];
        return Trials.Subset(chosen).Labelled(chosen.Select(trial => Labels[trial]));
    }
}

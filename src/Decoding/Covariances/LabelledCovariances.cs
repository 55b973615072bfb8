namespace BciPipeline.Decoding.Covariances;

/// <summary>Trials with their classes, which count from 0.</summary>
public sealed class LabelledCovariances
{
    public LabelledCovariances(CovarianceSet covariances, int[] labels)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(labels.Length, covariances.Count);
        (Covariances, Labels) = (covariances, labels);
    }

    public CovarianceSet Covariances { get; }

    public int[] Labels { get; }
}

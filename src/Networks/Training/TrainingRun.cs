namespace BciPipeline.Networks.Training;

/// <summary>The mean losses of an epoch, counted from 0.</summary>
/// <param name="Validation">Null without early stopping.</param>
public sealed record EpochLoss(int Epoch, double Training, double? Validation, double LearningRate);

/// <summary>How a training is carried out. None of this changes a bit of its result.</summary>
public sealed record TrainingRun
{
    /// <summary>
    /// A file that is rewritten after every epoch, and from which the same training continues. One that is damaged, or that
    /// another training left, is ignored. The caller deletes it.
    /// </summary>
    public string? Checkpoint { get; init; }

    /// <summary>Up to four threads can share a batch.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>Called after each epoch that this run computes.</summary>
    public Action<EpochLoss>? OnEpoch { get; init; }

    /// <summary>Checked before every batch.</summary>
    public CancellationToken Cancellation { get; init; }
}

using BciPipeline.Common;

namespace BciPipeline.Networks.Training;

/// <summary>Everything that decides the result of a training, besides the network and the trials.</summary>
public sealed record TrainingOptions
{
    /// <summary>Wimpff et al.: batches of 64, a warm-up over the first fifth, cosine decay, the last weights.</summary>
    public static TrainingOptions Cosine { get; } = new() { BatchSize = 64, WarmUpShare = 0.2, Decays = true };

    /// <summary>Wimpff et al., on a trained network: batches of 40 and cosine decay.</summary>
    public static TrainingOptions FineTuning { get; } = new() { BatchSize = 40, Decays = true };

    /// <summary>Wu et al.: a fifth of the trials decides when to stop, and which epoch's weights to keep.</summary>
    public static TrainingOptions EarlyStopping { get; } = new() { ValidationShare = 0.2 };

    /// <summary>For T-TIME and MCC (Li et al. 2024): whole batches only, at a constant rate.</summary>
    public static TrainingOptions Constant { get; } = new() { DropsShortBatch = true };

    public int Epochs { get; init; } = 100;

    public int BatchSize { get; init; } = 32;

    public double LearningRate { get; init; } = 1e-3;

    /// <summary>The share of the epochs over which the rate rises from 0.</summary>
    public double WarmUpShare { get; init; }

    /// <summary>Whether the rate falls along half a cosine after the warm-up.</summary>
    public bool Decays { get; init; }

    /// <summary>Whether an epoch's last batch is left out if it is short, and not the only one.</summary>
    public bool DropsShortBatch { get; init; }

    /// <summary>The share of each class that is held out for early stopping; 0 trains on all trials for all epochs.</summary>
    public double ValidationShare { get; init; }

    /// <summary>The epochs without a lower validation loss after which training stops.</summary>
    public int Patience { get; init; } = 10;

    /// <summary>Decides the validation trials, the batches and the dropout masks.</summary>
    public long Seed { get; init; }

    /// <summary>The learning rate throughout an epoch, counted from 0.</summary>
    public double RateAt(int epoch)
    {
        var warmUp = (int)((WarmUpShare * Epochs) + 1e-9);
        return LearningRate * (epoch < warmUp ? (double)epoch / warmUp
            : Decays ? (1 + Math.Cos(Math.PI * (epoch - warmUp) / (Epochs - warmUp))) / 2
            : 1);
    }

    /// <exception cref="InputException">A value is out of range.</exception>
    public void Validate()
    {
        Require(Epochs >= 0, "number of epochs", Epochs, "0 or more");
        Require(BatchSize >= 1, "batch size", BatchSize, "1 or more");
        Require(LearningRate > 0 && double.IsFinite(LearningRate), "learning rate", LearningRate, "a positive number");
        Require(WarmUpShare is >= 0 and < 1, "share of warm-up epochs", WarmUpShare, "at least 0 and below 1");
        Require(ValidationShare is >= 0 and < 1, "share of validation trials", ValidationShare, "at least 0 and below 1");
        Require(Patience >= 1, "patience", Patience, "1 or more");
    }

    private static void Require(bool valid, string name, double value, string range)
    {
        if (!valid)
        {
            throw new InputException($"The {name} is {value}, but must be {range}.");
        }
    }
}

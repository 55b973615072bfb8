namespace BciPipeline.Decoding;

/// <summary>The numbers that tune a method. Each catalogue entry says which of them it reads.</summary>
public sealed record Hyperparameters
{
    public static Hyperparameters Default { get; } = new();

    /// <summary>CSP filters per eigenproblem, half from each end of the spectrum.</summary>
    public int Filters { get; init; } = 6;

    /// <summary>Features that a selection keeps.</summary>
    public int Keep { get; init; } = 6;

    /// <summary>ReliefF's nearest neighbours per class.</summary>
    public int Neighbours { get; init; } = 10;

    /// <summary>λ in a linear classifier's penalty ½·λ·‖w‖², beside a loss that is summed over trials.</summary>
    public double Penalty { get; init; } = 1;

    /// <summary>What a labelled target trial weighs in wAR against a source trial; null for the variant's own value.</summary>
    public double? TargetWeight { get; init; }

    public int Seed { get; init; }
}

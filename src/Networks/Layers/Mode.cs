namespace BciPipeline.Networks.Layers;

/// <summary>What batch normalisation divides by.</summary>
internal enum Normaliser
{
    Stored,
    Batch,

    /// <summary>The stored statistics, once the batch's mean and biased variance have moved them.</summary>
    Updated,
}

/// <summary>How a batch passes through a network.</summary>
/// <param name="Momentum">How far the stored statistics move towards the batch's.</param>
/// <param name="DropoutSeed">Decides the dropout masks; null turns dropout off.</param>
internal readonly record struct Mode(Normaliser Normaliser, double Momentum = 0, ulong? DropoutSeed = null)
{
    public static Mode Inference => new(Normaliser.Stored);

    public static Mode Training(ulong? dropoutSeed) => new(Normaliser.Batch, Momentum: 0.1, dropoutSeed);
}

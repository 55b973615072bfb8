namespace BciPipeline.Decoding.Trajectory;

/// <summary>Which calibration blocks a new user's decoder learns from.</summary>
/// <param name="KeepsPool">Whether the other users' blocks stay once the user has one of their own.</param>
/// <param name="Latest">How many of the user's own blocks it takes, the latest first.</param>
public sealed record UpdateStrategy(bool KeepsPool, int Latest)
{
    /// <summary>The batches to learn from, oldest first. Until the user has a block of their own, that is the pool.</summary>
    /// <param name="own">The user's calibration blocks that have ended, in time order.</param>
    public IReadOnlyList<IReadOnlyList<T>> Batches<T>(IReadOnlyList<T> pool, IReadOnlyList<T> own)
    {
        List<IReadOnlyList<T>> batches = [.. own.TakeLast(Latest).Select(block => new[] { block })];
        return pool.Count > 0 && (KeepsPool || own.Count == 0) ? [pool, .. batches] : batches;
    }
}

/// <summary>The steps that trajectory decoders are made of.</summary>
public static class TrajectoryCatalogue
{
    private const string Paper = "Srisrisawang and Müller-Putz 2023";

    public static IReadOnlyList<CatalogueEntry<PlsAlgorithm>> Regressions { get; } =
    [
        new("REW-PLS", "Recursive partial least squares, by the kernel algorithm.", "Dayal and MacGregor 1997",
            _ => PlsAlgorithm.Kernel),
        new("SIMPLS", "Partial least squares as in MATLAB's plsregress.", "de Jong 1993",
            _ => PlsAlgorithm.Simpls),
    ];

    public static IReadOnlyList<CatalogueEntry<Func<Scatter, PlsModel, TrajectoryDecoder>>> Filters { get; } =
    [
        new("SR-UKF", "Square-root unscented Kalman filter on the latent scores.", "Kobler et al. 2020",
            _ => TrajectoryDecoder.Filtered),
        new("none", "The regression's own output.", "",
            _ => TrajectoryDecoder.Direct),
    ];

    public static IReadOnlyList<CatalogueEntry<UpdateStrategy>> Strategies { get; } =
    [
        new("Gen", "The other participants' first calibration blocks, never updated.", Paper,
            _ => new(KeepsPool: true, 0)),
        new("GenC", "Those, and all of the user's calibration blocks so far.", Paper,
            _ => new(KeepsPool: true, int.MaxValue)),
        new("Ind", "The user's latest calibration block.", Paper,
            _ => new(KeepsPool: false, 1)),
        new("IndC", "All of the user's calibration blocks so far.", Paper,
            _ => new(KeepsPool: false, int.MaxValue)),
    ];
}

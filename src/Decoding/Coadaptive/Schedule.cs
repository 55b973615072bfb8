using BciPipeline.Decoding.Classifiers;

namespace BciPipeline.Decoding.Coadaptive;

/// <summary>When a decoder stops relearning.</summary>
public enum Freezing
{
    AfterChosenRun,
    AfterFirstFit,
    Never,
}

/// <summary>
/// When a decoder learns, and from what. Counts are of trials, and the defaults are those of Cunha et al. (2021).
/// </summary>
public sealed record Schedule
{
    private const string Paper = "Cunha et al. 2021";

    public static IReadOnlyList<CatalogueEntry<Schedule>> All { get; } =
    [
        new("Coadaptive", "Calibrates under sham feedback, relearns as it is used, and is then frozen.", Paper, _ => new()),
        new("Fixed", "Keeps the decoder of the short calibration.", Paper, _ => new() { Freezing = Freezing.AfterFirstFit }),
        new("AlwaysAdaptive", "Never stops relearning.", "", _ => new() { Freezing = Freezing.Never }),
        new("WarmStart", "Coadaptive, from other subjects' data in place of sham feedback.", "", _ => new() { IsWarm = true }),
        new("Conventional", "Learns once, from all the runs before the freeze.", Paper,
            _ => new() { Freezing = Freezing.AfterFirstFit, LearnsOnce = true }),
    ];

    /// <summary>The paper's classifier, and those of the catalogue that take vectors and need no test data.</summary>
    public static IReadOnlyList<CatalogueEntry<IClassifier>> Decoders { get; } =
    [
        new("LwLDA", "LDA of the labelled target trials, with Ledoit-Wolf shrinkage.", "Ledoit and Wolf 2004",
            _ => new LedoitWolfLda(), Traits.NeedsLabelledTarget),
        .. Catalogue.Classifiers
            .Where(entry => !entry.Traits.HasFlag(Traits.Covariances) && entry.Method is IInductiveClassifier),
    ];

    public Freezing Freezing { get; init; }

    /// <summary>Whether it starts from other subjects.</summary>
    public bool IsWarm { get; init; }

    /// <summary>Whether it waits for the freeze, and then learns from every trial so far.</summary>
    public bool LearnsOnce { get; init; }

    public int Calibration { get; init; } = 10;

    public int Every { get; init; } = 10;

    public int Memory { get; init; } = 80;

    /// <summary>How many runs come before the freeze.</summary>
    public int AdaptiveRuns { get; init; } = 3;

    /// <summary>
    /// In a warm start, other subjects count as this many trials, of which each of the user's own displaces one.
    /// </summary>
    public int WarmTrials { get; init; } = 80;

    /// <summary>In standard deviations.</summary>
    public double OutlierLimit { get; init; } = 3;

    public TrainingIntervals Intervals { get; init; } = new();

    /// <summary>Whether a decoder that is not frozen learns once this many trials and runs have ended.</summary>
    internal bool IsDue(int trials, int runs) =>
        LearnsOnce ? runs >= AdaptiveRuns : trials >= Calibration && (trials - Calibration) % Every == 0;

    /// <summary>Whether a decoder that has been fitted is frozen once this many runs have ended.</summary>
    internal bool IsOver(int runs) =>
        Freezing == Freezing.AfterFirstFit || (Freezing == Freezing.AfterChosenRun && runs >= AdaptiveRuns);
}

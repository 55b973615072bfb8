namespace BciPipeline.Decoding;

/// <summary>What a step needs, gives and reads. Together they decide which steps combine, and under which access.</summary>
[Flags]
public enum Traits
{
    None = 0,

    /// <summary>It has no result with 0 labelled target trials.</summary>
    NeedsLabelledTarget = 1 << 0,

    /// <summary>It looks at the unlabelled test trials, so its access is transductive.</summary>
    NeedsTestTrials = 1 << 1,

    NeedsSource = 1 << 2,
    NeedsAlignment = 1 << 3,

    /// <summary>It gives, or takes, covariance matrices in place of feature vectors.</summary>
    Covariances = 1 << 4,

    /// <summary>It gives a feature for every pair of channels.</summary>
    ManyFeatures = 1 << 5,

    /// <summary>It takes only far fewer features than there are trials.</summary>
    FewFeatures = 1 << 6,

    /// <summary>It builds a matrix of all trials by all trials.</summary>
    Kernel = 1 << 7,

    ReadsFilters = 1 << 8,
    ReadsNeighbours = 1 << 9,
    ReadsPenalty = 1 << 10,
    ReadsTargetWeight = 1 << 11,
}

/// <summary>A step of a method, as manifests name it and as help describes it.</summary>
public sealed record CatalogueEntry<T>(
    string Name, string Summary, string Citation, Func<Hyperparameters, T> Create, Traits Traits = Traits.None)
{
    /// <summary>The step with the default hyperparameters.</summary>
    public T Method => Create(Hyperparameters.Default);

    public bool NeedsLabelledTarget => Traits.HasFlag(Traits.NeedsLabelledTarget);
}

using BciPipeline.Decoding.Alignment;
using BciPipeline.Decoding.Classifiers;
using BciPipeline.Decoding.Covariances;
using BciPipeline.Decoding.Selection;
using BciPipeline.Decoding.Spatial;
using static BciPipeline.Decoding.Traits;

namespace BciPipeline.Decoding;

/// <summary>The steps that methods on covariances are made of, in the order in which they apply.</summary>
public static class Catalogue
{
    public static IReadOnlyList<CatalogueEntry<IShrinkage>> Shrinkages { get; } =
    [
        new("none", "The sample covariance.", "", _ => new NoShrinkage()),
        new("LW", "Ledoit-Wolf shrinkage towards a multiple of the identity.", "Ledoit and Wolf 2004", _ => new LedoitWolf()),
        new("OAS", "Oracle approximating shrinkage.", "Chen et al. 2010", _ => new OracleApproximating()),
    ];

    public static IReadOnlyList<CatalogueEntry<IAligner>> Alignments { get; } =
    [
        new("none", "Leaves the trials as they are.", "", _ => new NoAlignment()),
        new("EA", "Whitens by the arithmetic mean covariance.", "He and Wu 2020", _ => new EuclideanAlignment()),
        new("PS", "Whitens by the Riemannian mean covariance.", "Xu et al. 2020", _ => new RiemannianAlignment()),
        new("RA", "Riemannian alignment: another name for PS.", "Zanini et al. 2018", _ => new RiemannianAlignment()),
    ];

    public static IReadOnlyList<CatalogueEntry<ISpatialFilter>> SpatialFilters { get; } =
    [
        new("CSP", "Common spatial patterns of the labelled target trials.", "Ramoser et al. 2000",
            h => new WeightedCsp(1, 0, 0, h.Filters), NeedsLabelledTarget | ReadsFilters),
        new("CCSP", "CSP of the source and the labelled target trials, pooled.", "Wu et al. 2022",
            h => new WeightedCsp(1, 1, 0, h.Filters), ReadsFilters),
        new("RCSP", "CSP that favours the target's trials, with shrinkage.", "Lu et al. 2010",
            h => new WeightedCsp(0.9, 0.1, 0.1, h.Filters), ReadsFilters),
        new("none", "The covariances themselves, for MDM.", "",
            _ => new NoFilter(), Traits.Covariances),
        new("TS", "Vectors in the tangent space at the mean covariance.", "Barachant et al. 2012",
            _ => new TangentSpace(), ManyFeatures),
        new("RPA", "Riemannian Procrustes analysis: stretches and rotates each source subject.", "Rodrigues et al. 2019",
            _ => new Procrustes(tangent: false), NeedsLabelledTarget | NeedsSource | NeedsAlignment | Traits.Covariances),
        new("RPA-TS", "RPA, then tangent vectors.", "Rodrigues et al. 2019",
            _ => new Procrustes(tangent: true), NeedsLabelledTarget | NeedsSource | NeedsAlignment | ManyFeatures),
        new("MEKT", "Projects tangent vectors so that source and target match.", "Zhang and Wu 2020",
            _ => new Mekt(), NeedsTestTrials | NeedsSource),
    ];

    public static IReadOnlyList<CatalogueEntry<ISelector?>> Selections { get; } =
    [
        new("none", "Keeps every feature.", "", _ => null),
        new("ReliefF", "Keeps the features that tell neighbours apart, in the labelled target trials.", "Kononenko 1994",
            h => new ReliefF(withSource: false, h.Neighbours), NeedsLabelledTarget | ReadsNeighbours),
        new("CReliefF", "ReliefF on the source and the labelled target trials, pooled.", "Wu et al. 2022",
            h => new ReliefF(withSource: true, h.Neighbours), ReadsNeighbours),
        new("MI", "Keeps the features that have the most mutual information with the class.", "Ang et al. 2008",
            _ => new MutualInformation()),
    ];

    public static IReadOnlyList<CatalogueEntry<IClassifier>> Classifiers { get; } =
    [
        new("LDA", "Linear discriminant of the labelled target trials.", "Fisher 1936",
            _ => new Lda(withSource: false), NeedsLabelledTarget | FewFeatures),
        new("CLDA", "LDA of the source and the labelled target trials, pooled.", "Wu et al. 2022",
            _ => new Lda(withSource: true), FewFeatures),
        new("sLDA", "CLDA with shrunk correlations.", "Schäfer and Strimmer 2005",
            _ => new ShrinkageLda()),
        new("wAR", "Weighted adaptation regularisation, with a linear kernel.", "Wu 2017",
            h => new WeightedAdaptation(h.TargetWeight ?? 10), NeedsTestTrials | FewFeatures | ReadsTargetWeight),
        new("OwAR", "Online wAR, which does without the test trials.", "Wu 2017",
            h => new OnlineAdaptation(h.TargetWeight ?? 2), NeedsLabelledTarget | FewFeatures | ReadsTargetWeight),
        new("wAR+RBF", "wAR with a Gaussian kernel.", "Wu 2017",
            h => new KernelAdaptation(h.TargetWeight ?? 10), NeedsTestTrials | FewFeatures | Kernel | ReadsTargetWeight),
        new("MDM", "The nearest Riemannian class mean.", "Barachant et al. 2012",
            _ => new MinimumDistance(), Traits.Covariances),
        new("LR", "Logistic regression on the source and the labelled target trials.", "Cox 1958",
            h => new LogisticRegression(h.Penalty), ReadsPenalty),
        new("LbfgsLR", "ML.NET's logistic regression, on standardised features.", "Ahmed et al. 2019",
            h => new MlNetClassifier(MlNetTrainer.Logistic, h), ReadsPenalty),
        new("LinearSVM", "ML.NET's linear support vector machine, on standardised features.", "Ahmed et al. 2019",
            h => new MlNetClassifier(MlNetTrainer.SupportVector, h), ReadsPenalty),
        new("FastTree", "ML.NET's gradient-boosted trees.", "Ahmed et al. 2019",
            h => new MlNetClassifier(MlNetTrainer.Trees, h)),
    ];

    public static CatalogueEntry<T> Named<T>(this IReadOnlyList<CatalogueEntry<T>> entries, string name) =>
        entries.Single(entry => entry.Name == name);
}

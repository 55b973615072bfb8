using BciPipeline.Decoding.Alignment;
using BciPipeline.Decoding.Classifiers;
using BciPipeline.Decoding.Spatial;

namespace BciPipeline.Decoding;

/// <summary>The steps that methods on covariances are made of.</summary>
public static class Catalogue
{
    public static IReadOnlyList<CatalogueEntry<IAligner>> Alignments { get; } =
    [
        new("none", "Leaves the trials as they are.", "", new NoAlignment()),
        new("EA", "Euclidean alignment: whitens by the arithmetic mean covariance.", "He and Wu 2020", new EuclideanAlignment()),
        new("PS", "Whitens by the Riemannian mean covariance.", "Xu et al. 2020", new RiemannianAlignment()),
    ];

    public static IReadOnlyList<CatalogueEntry<ISpatialFilter>> SpatialFilters { get; } =
    [
        new("CSP", "Common spatial patterns of the labelled target trials.", "Ramoser et al. 2000", new WeightedCsp(1, 0, 0))
        {
            NeedsLabelledTarget = true,
        },
        new("CCSP", "CSP of the source and the labelled target trials, pooled.", "Wu et al. 2022", new WeightedCsp(1, 1, 0)),
        new("RCSP", "CSP that favours the target's trials, with shrinkage.", "Lu et al. 2010", new WeightedCsp(0.9, 0.1, 0.1)),
    ];

    public static IReadOnlyList<CatalogueEntry<IClassifier>> Classifiers { get; } =
    [
        new("LDA", "Linear discriminant of the labelled target trials.", "Fisher 1936", new Lda(withSource: false))
        {
            NeedsLabelledTarget = true,
        },
        new("CLDA", "LDA of the source and the labelled target trials, pooled.", "Wu et al. 2022", new Lda(withSource: true)),
        new("wAR", "Weighted adaptation regularisation, with a linear kernel.", "Wu 2017", new WeightedAdaptation()),
    ];

    public static CatalogueEntry<T> Named<T>(this IReadOnlyList<CatalogueEntry<T>> entries, string name) =>
        entries.Single(entry => entry.Name == name);
}

using BciPipeline.Decoding;
using BciPipeline.Decoding.Covariances;
using BciPipeline.Engine.Manifests;

namespace BciPipeline.Stages.Feature;

/// <summary>The manifest's <c>feature</c> section.</summary>
public static class FeatureSettings
{
    public const string FilterBank = "filter-bank";

    public static Setting<string> Kind { get; } = new(
        "feature.kind", ValueKind.Choice("covariance", FilterBank), "covariance",
        "What each trial is reduced to: its covariance, or one for each band of a filter bank.");

    public static Setting<IReadOnlyList<double>> Bands { get; } = new(
        "feature.bands", ValueKind.ListOf(ValueKind.Number(minimum: 0)), [8, 12, 16, 20, 24, 30],
        "The edges of a filter bank's bands, in Hz.");

    public static Setting<CatalogueEntry<IShrinkage>> Shrinkage { get; } = new(
        "feature.shrinkage", ValueKind.Choice(Catalogue.Shrinkages, entry => entry.Name), Catalogue.Shrinkages.Named("none"),
        "How each trial's covariance is shrunk, before it is aligned.");

    /// <summary>The bands of the filter bank, or else a single null for the whole signal.</summary>
    public static IReadOnlyList<FrequencyBand?> BandsOf(Settings settings)
    {
        if (settings.Get(Kind) != FilterBank)
        {
            return [null];
        }

        var edges = settings.Get(Bands);
        List<FrequencyBand> bands = [.. edges.Zip(edges.Skip(1), (low, high) => new FrequencyBand(low, high))];
        return bands.Count > 0 && bands.TrueForAll(band => band.Low < band.High)
            ? bands
            : throw settings.Error(Bands, $"{Bands} takes at least two edges in ascending order, such as [8, 12, 16].");
    }
}

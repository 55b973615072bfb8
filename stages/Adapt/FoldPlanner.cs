using BciPipeline.Decoding;
using BciPipeline.Decoding.Covariances;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Align;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Train;

namespace BciPipeline.Stages.Adapt;

/// <summary>Plans the align, feature and train stages for methods that have the same features, each domain once.</summary>
internal sealed class FoldPlanner(WorkGraph graph, int classes, Settings features)
{
    private readonly IReadOnlyList<FrequencyBand?> _bands = FeatureSettings.BandsOf(features);
    private readonly bool _isAligned = features.Get(AlignSettings.Method).Name != "none";
    private readonly Dictionary<(Domain, FrequencyBand?), (SourceSubject Subject, Unit<ClassSums> Sums)> _sources = [];

    /// <summary>A fold's inputs in each band, for the access, draws and budgets of <paramref name="settings"/>.</summary>
    public IReadOnlyList<FoldInputs> Inputs(DomainFold fold, Settings settings)
    {
        var draws = Calibration.Plan(graph, fold.Target, classes, settings);
        return [.. _bands.Zip(Sources(fold.Name, fold.Sources), (band, source) =>
        {
            var raw = AlignStage.Covariances(graph, fold.Target, features, band);
            return settings.Get(AdaptSettings.Access) == Access.Transductive
                ? new FoldInputs(source, FeatureStage.AlignedCovariances(graph, raw, features), draws, null, classes)
                : new FoldInputs(
                    source,
                    raw,
                    draws,
                    _isAligned && draws is not null ? References.Plan(graph, raw, draws, settings) : null,
                    classes);
        })];
    }

    /// <summary>The model of <paramref name="domains"/> in each band.</summary>
    public IReadOnlyList<SourceModel> Sources(string name, IReadOnlyList<Domain> domains) => [.. _bands.Select(band =>
    {
        var parts = domains.Select(domain => Source(domain, band)).ToList();
        var pooled = parts.Count == 0 ? null : TrainStage.Pool(graph, name, parts.ConvertAll(part => part.Sums));
        return new SourceModel(parts.ConvertAll(part => part.Subject), pooled, _isAligned);
    })];

    private (SourceSubject Subject, Unit<ClassSums> Sums) Source(Domain domain, FrequencyBand? band)
    {
        if (!_sources.TryGetValue((domain, band), out var source))
        {
            var raw = AlignStage.Covariances(graph, domain, features, band);
            var subject = new SourceSubject(FeatureStage.AlignedCovariances(graph, raw, features), domain.Labels);
            _sources[(domain, band)] = source = (subject, TrainStage.ClassSumsOf(graph, subject));
        }

        return source;
    }
}

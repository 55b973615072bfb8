using BciPipeline.Decoding.Classifiers;

namespace BciPipeline.Decoding;

/// <summary>What a classifier may see under <see cref="Access.Labelled"/>: the source, and one draw's labelled target trials.</summary>
public sealed class LabelledAccess(Lazy<LabelledFeatures> source, LabelledFeatures calibration)
{
    /// <summary>Computed when first read, as it is most of the work.</summary>
    public LabelledFeatures Source => source.Value;

    public LabelledFeatures Calibration => calibration;
}

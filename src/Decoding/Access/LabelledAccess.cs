using BciPipeline.Decoding.Classifiers;

namespace BciPipeline.Decoding;

/// <summary>
/// What a classifier may see under <see cref="Access.Labelled"/>: the source, and one draw's labelled target trials.
/// </summary>
public sealed record LabelledAccess(LabelledFeatures Source, LabelledFeatures Calibration);

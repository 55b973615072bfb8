using BciPipeline.Decoding.Covariances;
using BciPipeline.Decoding.Transfer;

namespace BciPipeline.Decoding;

/// <summary>
/// What a spatial filter may see of the target: every trial under <see cref="Access.Transductive"/>, and otherwise only those
/// of the draw.
/// </summary>
/// <param name="Draw">Which of <paramref name="Trials"/> are labelled, and how.</param>
public sealed record VisibleTarget(CovarianceSet Trials, Draw Draw)
{
    public LabelledCovariances Calibration() => new(Trials.Select(Draw.Trials), Draw.Labels);
}

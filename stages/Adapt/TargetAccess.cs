using BciPipeline.Engine.Work;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Train;

namespace BciPipeline.Stages.Adapt;

/// <summary>
/// The units of a target from which a decoder may be built before it is tested. Each kind holds what its access allows and no
/// more, and planning a decoder is given nothing else of the target.
/// </summary>
internal abstract record TargetAccess;

/// <summary>The decoder is fixed, and sees one window at a time.</summary>
internal sealed record UnseenTarget : TargetAccess;

/// <summary>Nothing beforehand, but the decoder may learn from the windows as they come.</summary>
internal sealed record StreamedTarget : TargetAccess;

/// <summary>Trials without labels: those of the calibration or, under transductive access, those that are tested.</summary>
internal record UnlabelledTarget(Unit<Trials> Trials) : TargetAccess;

internal sealed record LabelledTarget(LabelledTrials Calibration) : UnlabelledTarget(Calibration.Trials);

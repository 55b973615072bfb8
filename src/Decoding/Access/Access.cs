namespace BciPipeline.Decoding;

/// <summary>What a method receives of the target. Every result carries one of these.</summary>
public enum Access
{
    /// <summary>One test trial or window at a time, and it keeps nothing.</summary>
    None,

    /// <summary>Calibration data without labels.</summary>
    Unlabelled,

    /// <summary>Calibration data with labels.</summary>
    Labelled,

    /// <summary>A labelled draw, and all test trials without labels.</summary>
    Transductive,

    /// <summary>The test stream so far, without labels.</summary>
    Stream,

    /// <summary>The stream so far, and each trial's label once it has ended.</summary>
    Feedback,
}

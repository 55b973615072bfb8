namespace BciPipeline.Decoding.Coadaptive;

/// <summary>How simulated users modulate their rhythms, and how feedback and time change that.</summary>
public sealed record UserModel
{
    /// <summary>The depth of desynchronisation of the average user at first. A rhythm's amplitude falls to e^(−depth).</summary>
    public double Effect { get; init; } = 0.3;

    /// <summary>
    /// The share by which the depth rises while feedback has just been right, and falls while it has been wrong.
    /// </summary>
    public double Response { get; init; } = 0.3;

    /// <summary>
    /// The share of the first depth that ten minutes of right feedback add for good. Feedback at chance adds none.
    /// </summary>
    public double Learning { get; init; } = 0.3;

    /// <summary>The share of the depth that is lost in ten minutes.</summary>
    public double Fatigue { get; init; } = 0.05;

    /// <summary>The standard deviation that the logarithm of each source's amplitude wanders in ten minutes.</summary>
    public double Drift { get; init; } = 0.1;
}

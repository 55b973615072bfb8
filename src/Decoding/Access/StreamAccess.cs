using BciPipeline.Decoding.Streaming;

namespace BciPipeline.Decoding;

/// <summary>
/// What a decoder may see under <see cref="Access.Stream"/>: the newest window. It has no label and no way to the future.
/// </summary>
public readonly ref struct StreamAccess(ReadOnlySpan<float> samples, SignalFaults faults = SignalFaults.None)
{
    /// <summary>Channels × samples, all finite.</summary>
    public ReadOnlySpan<float> Samples { get; } = samples;

    public SignalFaults Faults { get; } = faults;

    /// <summary>Whether a decoder may learn from the window.</summary>
    public bool IsSound => Faults == SignalFaults.None;
}

using System.Numerics;

namespace BciPipeline.Formats.Samples;

/// <summary>Where a recording's samples come from.</summary>
public interface ISampleSource : IDisposable
{
    /// <summary>Fills <paramref name="destination"/> (channels × count), applying each channel's gain and offset.</summary>
    void Read<T>(IReadOnlyList<Channel> channels, long start, int count, Span<T> destination)
        where T : unmanaged, IFloatingPointIeee754<T>;
}

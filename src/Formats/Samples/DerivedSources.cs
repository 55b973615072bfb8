using System.Numerics;

namespace BciPipeline.Formats.Samples;

/// <summary>
/// The samples of <paramref name="whole"/> from <paramref name="first"/> on. The whole stays its owner's to dispose.
/// </summary>
internal sealed class SlicedSource(ISampleSource whole, long first) : ISampleSource
{
    public void Read<T>(IReadOnlyList<Channel> channels, long start, int count, Span<T> destination)
        where T : unmanaged, IFloatingPointIeee754<T> => whole.Read(channels, first + start, count, destination);

    public void Dispose()
    {
    }
}

/// <summary>The <paramref name="upperCount"/> channels of one source, followed by those of another.</summary>
internal sealed class StackedSource(ISampleSource upper, int upperCount, ISampleSource lower) : ISampleSource
{
    public void Read<T>(IReadOnlyList<Channel> channels, long start, int count, Span<T> destination)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        for (var row = 0; row < channels.Count;)
        {
            var isUpper = channels[row].Index < upperCount;
            var alike = channels.Skip(row).TakeWhile(channel => channel.Index < upperCount == isUpper)
                .Select(channel => isUpper ? channel : channel with { Index = channel.Index - upperCount }).ToList();
            (isUpper ? upper : lower).Read(alike, start, count, destination.Slice(row * count, alike.Count * count));
            row += alike.Count;
        }
    }

    public void Dispose()
    {
        upper.Dispose();
        lower.Dispose();
    }
}

using System.Runtime.CompilerServices;

namespace BciPipeline.Formats;

/// <summary>Gives the ways in which files mark a missing sample one form, NaN.</summary>
public static class MissingSamples
{
    /// <param name="block">Channels × samples, as read from <paramref name="channels"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Mark(Recording recording, IReadOnlyList<Channel> channels, Span<float> block)
    {
        if (!recording.MayMissSamples)
        {
            return;
        }

        foreach (ref var value in block)
        {
            if (float.IsInfinity(value))
            {
                value = float.NaN;
            }
        }

        // GDF parts runs by the most negative value on all channels. On some of them, that value is only saturation.
        var floors = channels.Select(channel => (
            Declared: LevelOf(channel, channel.StoredRange?.Minimum ?? double.NaN),
            Lowest: LevelOf(channel, channel.StoredRange is null ? double.NaN : short.MinValue))).ToArray();
        var length = block.Length / floors.Length;
        for (var sample = 0; sample < length; sample++)
        {
            var row = 0;
            while (row < floors.Length && block[(row * length) + sample] is var value
                && (floors[row].Declared.Is(value) || floors[row].Lowest.Is(value)))
            {
                row++;
            }

            for (var at = sample; row == floors.Length && at < block.Length; at += length)
            {
                block[at] = float.NaN;
            }
        }
    }

    // The tolerance is the rounding of single precision, far below a step of 16 bits.
    private static Level LevelOf(Channel channel, double stored) =>
        new((stored * channel.Gain) + channel.Offset, 4e-7 * (Math.Abs(stored * channel.Gain) + Math.Abs(channel.Offset)));

    private readonly record struct Level(double Value, double Tolerance)
    {
        public bool Is(float sample) => Math.Abs(sample - Value) <= Tolerance;
    }
}

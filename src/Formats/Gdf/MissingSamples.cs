namespace BciPipeline.Formats.Gdf;

/// <summary>GDF parts runs by samples that hold the most negative value. On one channel alone, that value is only saturation.</summary>
public static class MissingSamples
{
    /// <summary>Turns the samples of <paramref name="block"/> (channels × samples) that all channels miss into NaN.</summary>
    public static void Mark(Recording recording, IReadOnlyList<Channel> channels, Span<float> block)
    {
        if (!recording.Format.StartsWith("GDF", StringComparison.Ordinal))
        {
            return;
        }

        var length = block.Length / channels.Count;
        var marks = channels.Select(channel => (
            Declared: LevelOf(channel, channel.StoredRange?.Minimum ?? double.NaN), Lowest: LevelOf(channel, short.MinValue))).ToArray();
        for (var sample = 0; sample < length; sample++)
        {
            var row = 0;
            while (row < marks.Length && block[(row * length) + sample] is var value && (marks[row].Declared.Is(value) || marks[row].Lowest.Is(value)))
            {
                row++;
            }

            for (var at = sample; row == marks.Length && at < block.Length; at += length)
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

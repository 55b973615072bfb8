namespace BciPipeline.Formats;

/// <summary>The codes of a trigger channel: its value at the first sample, and each change to a value other than zero.</summary>
public sealed record Triggers(int Initial, IReadOnlyList<Event> Changes)
{
    /// <summary>BioSemi keeps device flags above the sixteen trigger lines.</summary>
    public const int DefaultMask = 0xFFFF;

    /// <summary>The Status channel of a BDF file, to be read as stored: some writers give it the EEG's calibration.</summary>
    public static Channel? StatusChannel(Recording recording) => recording.Format.StartsWith("BDF", StringComparison.Ordinal)
        ? recording.Channels.FirstOrDefault(item => item.Label.Equals("Status", StringComparison.OrdinalIgnoreCase))?.AsStored()
        : null;

    public static Triggers Read(Recording recording, Channel channel, int mask = DefaultMask)
    {
        var changes = new List<Event>();
        var (initial, previous, segment, segmentStart) = (0, 0, 0, 0.0);
        recording.Scan<double>([channel], (start, block) =>
        {
            for (var i = 0; i < block.Length; i++)
            {
                var code = (int)Math.Round(block[i]) & mask;
                if (start + i == 0)
                {
                    initial = code;
                }
                else if (code != previous && code != 0)
                {
                    Limits.Check(recording.Path, changes.Count + 1, Limits.Events, "triggers");
                    changes.Add(new(RealTime((start + i) / channel.Rate), 0, code.ToString()));
                }

                previous = code;
            }
        });
        return new(initial, changes);

        double RealTime(double stored)
        {
            var segments = recording.Segments;
            while (segment < segments.Count - 1 && stored > segmentStart + segments[segment].Duration - (0.5 / channel.Rate))
            {
                segmentStart += segments[segment++].Duration;
            }

            return segments[segment].Onset + stored - segmentStart;
        }
    }
}

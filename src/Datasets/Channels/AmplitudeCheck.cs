namespace BciPipeline.Datasets.Channels;

/// <summary>Notices EEG that is in another unit than its file says, from the median channel's spread near the start.</summary>
public sealed class AmplitudeCheck(IReadOnlyList<NamedChannel> channels)
{
    // Scalp EEG spreads by 2 to 200 µV, and a mistaken unit moves that a thousandfold.
    private const double Smallest = 0.3, Largest = 2000;
    private const int SamplesJudged = 512;

    private readonly double[] _spreads = new double[channels.Count];

    public string? Warning
    {
        get
        {
            var spreads = Array.FindAll(_spreads, spread => spread > 0);
            Array.Sort(spreads);
            return spreads.Length == 0 ? "The EEG is flat or missing where it was checked." : spreads[spreads.Length / 2] switch
            {
                < Smallest => $"The EEG varies by less than {Smallest} µV, which is implausibly small. If the unit is wrong, "
                    + "set ingest.unit.",
                > Largest => $"The EEG varies by more than {Largest} µV, which is implausibly large. If the unit is wrong, "
                    + "set ingest.unit.",
                _ => null,
            };
        }
    }

    /// <summary>Takes the mean absolute deviation of the channel's first samples that are neither flat nor missing.</summary>
    public void Add(int channel, ReadOnlySpan<float> microvolts)
    {
        while (channels[channel].Kind == ChannelKind.Eeg && !(_spreads[channel] > 0) && !microvolts.IsEmpty)
        {
            var part = microvolts[..Math.Min(microvolts.Length, SamplesJudged)];
            double sum = 0, deviations = 0;
            foreach (var value in part)
            {
                sum += value;
            }

            foreach (var value in part)
            {
                deviations += Math.Abs(value - (sum / part.Length));
            }

            _spreads[channel] = deviations / part.Length;
            microvolts = microvolts[part.Length..];
        }
    }
}

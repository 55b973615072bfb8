using System.Runtime.CompilerServices;

namespace BciPipeline.Formats.Inspection;

/// <summary>A channel in figures, in its own unit. Missing samples (NaN) are counted and otherwise ignored.</summary>
public sealed class ChannelStatistics
{
    private readonly List<double> _first = [];

    // Sums of stored numbers less the first one, so that a large offset costs no precision.
    private double _origin, _sum, _squares;
    private long _count;

    private ChannelStatistics(Channel channel) => Channel = channel;

    public Channel Channel { get; }

    /// <summary>Up to three samples from the start.</summary>
    public IReadOnlyList<double> First => _first;

    public double Mean => Calibrated(_origin + (_sum / _count));

    /// <summary>The standard deviation, dividing by n.</summary>
    public double Deviation => Math.Abs(Channel.Gain) * Math.Sqrt(Math.Max(0, (_squares - (_sum * _sum / _count)) / _count));

    public long Missing { get; private set; }

    /// <summary>Samples at or beyond the range that the recorder could store.</summary>
    public long AtLimit { get; private set; }

    /// <summary>What is odd about the channel, in a few words; empty if nothing is.</summary>
    public string Remarks => string.Join(", ", new[]
    {
        !Channel.IsUsable ? "no range of values" : _count > 1 && Deviation == 0 ? "flat" : null,
        AtLimit > 0 ? $"{AtLimit} samples clipped" : null,
        Missing > 0 ? $"{Missing} samples missing" : null,
    }.OfType<string>());

    /// <summary>Reads the channels once, in bounded memory.</summary>
    public static IReadOnlyList<ChannelStatistics> Of(Recording recording, IEnumerable<Channel> channels)
    {
        var all = channels.Select(channel => new ChannelStatistics(channel)).ToList();
        foreach (var group in all.Where(item => item.Channel.Samples > 0).GroupBy(item => item.Channel.Samples))
        {
            var members = group.ToList();
            recording.Scan<double>(members.ConvertAll(member => member.Channel.AsStored()), (_, block) =>
            {
                var length = block.Length / members.Count;
                for (var row = 0; row < members.Count; row++)
                {
                    members[row].Add(block.Slice(row * length, length));
                }
            });
        }

        return all;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(ReadOnlySpan<double> stored)
    {
        foreach (var value in stored[..Math.Min(stored.Length, 3 - _first.Count)])
        {
            _first.Add(Calibrated(value));
        }

        var (minimum, maximum) = Channel.StoredRange ?? (double.NaN, double.NaN);
        foreach (var value in stored)
        {
            if (double.IsNaN(value))
            {
                Missing++;
                continue;
            }

            _origin = _count++ == 0 ? value : _origin;
            _sum += value - _origin;
            _squares += (value - _origin) * (value - _origin);
            AtLimit += value <= minimum || value >= maximum ? 1 : 0;
        }
    }

    private double Calibrated(double stored) => (stored * Channel.Gain) + Channel.Offset;
}

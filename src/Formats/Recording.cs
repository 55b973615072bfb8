using System.Buffers;
using System.Numerics;
using BciPipeline.Formats.Samples;

namespace BciPipeline.Formats;

/// <summary>Something that happened, in seconds of real time from the first sample. It may lie outside the signal.</summary>
public sealed record Event(double Onset, double Duration, string Label)
{
    /// <summary>The label of a break in the signal, which cues nothing.</summary>
    public const string Boundary = "boundary";
}

/// <summary>An unbroken stretch of signal, in seconds of real time. The stretches' samples are stored end to end.</summary>
public sealed record Segment(double Onset, double Duration)
{
    /// <summary>
    /// A boundary lies at the first sample after a cut, or half a sample before it. The time line runs on across it.
    /// </summary>
    internal static List<Segment> SplitAtBoundaries(IEnumerable<Event> events, double rate, long samples)
    {
        var cuts = events.Where(item => item.Label is Event.Boundary or "-99").Select(item => Math.Floor((item.Onset * rate) + 0.51))
            .Where(cut => cut > 0 && cut < samples).Concat([0, samples]).Distinct().Order().ToList();
        return [.. cuts.Zip(cuts.Skip(1), (start, end) => new Segment(start / rate, (end - start) / rate))];
    }
}

/// <summary>
/// Trials that were cut before they were saved. <paramref name="Start"/> is their first sample's time from the cue.
/// </summary>
public sealed record Epochs(int Count, int Samples, double Start);

/// <summary>
/// A recording of any format: what its header and events say, and its samples on request. It holds nothing about
/// the patient. Not thread-safe.
/// </summary>
public sealed record Recording(string Path, string Format, IReadOnlyList<Channel> Channels, ISampleSource Source) : IDisposable
{
    /// <summary>What the writers put in a header, and the readers look for, to mark data that came from no person.</summary>
    public const string SimulationMark = "bci-pipeline-simulator";

    /// <summary>Sorted by onset, with ties in the file's order.</summary>
    public IReadOnlyList<Event> Events { get; init => field = [.. value.OrderBy(item => item.Onset)]; } = [];

    public IReadOnlyList<Segment> Segments { get; init; } =
        [.. Channels.Where(channel => channel.Samples > 0).Take(1).Select(first => new Segment(0, first.Samples / first.Rate))];

    public Epochs? Epochs { get; init; }

    /// <summary>The header's date and time, if they can be parsed.</summary>
    public DateTime? Start { get; init; }

    /// <summary>Seconds from <see cref="Start"/> to the first sample.</summary>
    public double StartOffset { get; init; }

    public bool IsSimulated { get; init; }

    /// <summary>False for EDF and BDF, which have no way to mark a sample as missing.</summary>
    public bool MayMissSamples { get; init; } = true;

    /// <summary>What was odd about the file, each a sentence that does not name it.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>
    /// Fills <paramref name="destination"/> (channels × samples) with calibrated samples from <paramref name="start"/> on.
    /// The channels must share a rate.
    /// </summary>
    public void Read<T>(IReadOnlyList<Channel> channels, long start, Span<T> destination)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (destination.IsEmpty)
        {
            return;
        }

        var count = destination.Length / channels.Count;
        ArgumentOutOfRangeException.ThrowIfNegative(start);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(start + count, channels[0].Samples);
        if (channels.Any(channel => channel.Samples != channels[0].Samples))
        {
            throw new ArgumentException("Channels at different rates must be read apart.", nameof(channels));
        }

        Source.Read(channels, start, count, destination);
    }

    /// <summary>A whole channel.</summary>
    public double[] Read(Channel channel)
    {
        var samples = new double[channel.Samples];
        Read<double>([channel], 0, samples);
        return samples;
    }

    /// <summary>Walks through channels of one rate in bounded memory, passing each block's first sample and values.</summary>
    public void Scan<T>(IReadOnlyList<Channel> channels, Action<long, Span<T>> visit)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var total = channels[0].Samples;
        var step = (int)Math.Min(total, Math.Max(1024, (1 << 19) / channels.Count));
        var buffer = ArrayPool<T>.Shared.Rent(step * channels.Count);
        for (long start = 0; start < total; start += step)
        {
            var block = buffer.AsSpan(0, (int)Math.Min(step, total - start) * channels.Count);
            Read(channels, start, block);
            visit(start, block);
        }

        ArrayPool<T>.Shared.Return(buffer);
    }

    public void Dispose() => Source.Dispose();
}

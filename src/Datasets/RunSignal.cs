using System.Runtime.CompilerServices;
using BciPipeline.Datasets.Channels;
using BciPipeline.Formats;
using BciPipeline.Numerics.Signal;

namespace BciPipeline.Datasets;

/// <summary>Receives the samples of one of the chosen channels, from <paramref name="start"/> on.</summary>
public delegate void SampleSink(int channel, long start, ReadOnlySpan<float> samples);

/// <summary>The chosen channels of a run at one rate, which is that of most of its EEG.</summary>
public sealed class RunSignal
{
    private readonly Recording _recording;

    public RunSignal(SourceRun run, ChannelChoice choice, Action<string> warn)
    {
        _recording = run.Recording;
        Channels = choice.From(run, warn);
        var usual = Channels.Where(channel => channel.Kind == ChannelKind.Eeg).Select(channel => channel.Source)
            .GroupBy(source => source.Samples).OrderBy(group => group.Count()).ThenBy(group => group.Key).Last().First();
        Rate = usual.Rate;
        Samples = usual.Samples <= int.MaxValue
            ? (int)usual.Samples
            : throw new FileFormatException(
                _recording.Path, $"it has {usual.Samples:N0} samples a channel, too many for one run. Split it.");
        foreach (var channel in Channels.Where(channel => channel.Source.Samples != Samples))
        {
            warn($"Resampled channel {channel.Name} from {channel.Source.Rate} to {Rate} Hz.");
        }
    }

    public IReadOnlyList<NamedChannel> Channels { get; }

    public double Rate { get; }

    public int Samples { get; }

    /// <summary>Where each of the recording's segments ends, in samples at <paramref name="rate"/>.</summary>
    public int[] SegmentEnds(double rate)
    {
        var elapsed = 0.0;
        return [.. _recording.Segments.Select(segment => (int)Math.Round((elapsed += segment.Duration) * rate))];
    }

    /// <summary>Passes on every sample, a block at a time. Missing samples are NaN.</summary>
    public void Copy(SampleSink sink)
    {
        var rows = Enumerable.Range(0, Channels.Count).ToLookup(row => Channels[row].Source.Samples == Samples);
        var direct = rows[true].ToList();
        var sources = direct.ConvertAll(row => Channels[row].Source);
        _recording.Scan<float>(sources, (start, block) =>
        {
            MissingSamples.Mark(_recording, sources, block);
            var length = block.Length / direct.Count;
            for (var i = 0; i < direct.Count; i++)
            {
                sink(direct[i], start, block.Slice(i * length, length));
            }
        });
        foreach (var row in rows[false])
        {
            CopyResampled(row, sink);
        }
    }

    /// <summary>The ranges of each channel that are missing. Reads the signal, unless its format cannot mark any.</summary>
    public List<(int Start, int Samples)>[] FindMissing()
    {
        var missing = Channels.Select(_ => new List<(int Start, int Samples)>()).ToArray();
        if (_recording.MayMissSamples)
        {
            Copy((channel, start, samples) => AddMissing(missing[channel], (int)start, samples));
        }

        return missing;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddMissing(List<(int Start, int Samples)> ranges, int start, ReadOnlySpan<float> samples)
    {
        for (var i = 0; i < samples.Length; i++)
        {
            if (!float.IsNaN(samples[i]))
            {
                continue;
            }

            if (ranges is [.., var last] && last.Start + last.Samples == start + i)
            {
                ranges[^1] = (last.Start, last.Samples + 1);
            }
            else
            {
                ranges.Add((start + i, 1));
            }
        }
    }

    /// <summary>Resamples each unbroken segment whole, so that no block edge shows and nothing crosses a gap.</summary>
    private void CopyResampled(int row, SampleSink sink)
    {
        var source = Channels[row].Source;
        var resampler = new Resampler(source.Rate, Rate);
        var (read, written) = (0, 0);
        foreach (var (sourceEnd, end) in SegmentEnds(source.Rate).Zip(SegmentEnds(Rate)))
        {
            var segment = new SignalBlock(1, sourceEnd - read);
            _recording.Read([source], read, segment[0]);
            var resampled = resampler.ApplyZeroPhase(segment)[0];

            // The resampler's ratio is a fraction near the true one, so the length may be off by a sample.
            var fitted = new float[end - written];
            fitted.AsSpan().Fill(resampled.IsEmpty ? float.NaN : resampled[^1]);
            resampled[..Math.Min(resampled.Length, fitted.Length)].CopyTo(fitted);
            sink(row, written, fitted);
            (read, written) = (sourceEnd, end);
        }
    }
}

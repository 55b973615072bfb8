using BciPipeline.Numerics.Signal;

namespace BciPipeline.Stages.Preprocess;

/// <summary>
/// A causal pass of a <see cref="SignalChain"/>. Its output is the same to the bit however the signal is cut into chunks, and it
/// stops allocating once it has seen its longest chunk.
/// </summary>
public sealed class ChainStream(SignalChain chain)
{
    private readonly IFilterStream? _notch = chain.NotchFilter?.Start(chain.ChannelNames.Count);
    private readonly ResamplerStream? _resampler = chain.Resampler?.Start(chain.ChannelNames.Count);
    private readonly IFilterStream? _band = chain.BandFilter?.Start(chain.ChannelNames.Count);
    private readonly SignalBuffer _inputs = new(chain.ChannelNames.Count), _outputs = new(chain.ChannelNames.Count);
    private readonly StretchFinder _stretches = new();
    private long _received;

    /// <summary>
    /// The outputs that <paramref name="chunk"/> completes, valid until the next call. The chunk is not changed.
    /// </summary>
    public SignalBlock Process(SignalBlock chunk)
    {
        var outputs = _outputs.Take(Sent(chunk.Samples));
        foreach (var stretch in _stretches.Find(chunk))
        {
            var output = outputs.Slice(Sent(stretch.Start), Sent(stretch.End) - Sent(stretch.Start));
            if (stretch.IsMissing)
            {
                output.Fill(float.NaN);
                _resampler?.Skip(stretch.Samples);
                ResetFilters();
            }
            else
            {
                Filter(chunk.Slice(stretch.Start, stretch.Samples), output);
            }
        }

        _received += chunk.Samples;
        return outputs;
    }

    /// <summary>Starts afresh, as for a new run or after a gap in time.</summary>
    public void Reset()
    {
        _received = 0;
        _resampler?.Reset();
        ResetFilters();
    }

    /// <summary>The outputs that the next <paramref name="samples"/> inputs complete.</summary>
    private int Sent(int samples) => (int)(chain.Length(_received + samples) - chain.Length(_received));

    private void Filter(SignalBlock signal, SignalBlock output)
    {
        var input = _resampler is null ? output : _inputs.Take(signal.Samples);
        if (chain.Mixer is null)
        {
            signal.CopyTo(input);
        }
        else
        {
            chain.Mixer.Apply(signal, input);
        }

        _notch?.Process(input);
        _resampler?.Process(input).CopyTo(output);
        _band?.Process(output);
    }

    private void ResetFilters()
    {
        _notch?.Reset();
        _band?.Reset();
    }
}

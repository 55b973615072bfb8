namespace BciPipeline.Numerics.Signal;

/// <summary>A causal pass of a <see cref="Resampler"/>. Its output is the same to the bit however the input is cut.</summary>
public sealed class ResamplerStream(Resampler resampler, int channels)
{
    private const int Step = 4096;

    private readonly float[] _pasts = new float[channels * (resampler.Width - 1)];
    private readonly float[] _inputs = new float[resampler.Width - 1 + Step];
    private readonly SignalBuffer _outputs = new(channels);
    private long _received;
    private bool _hasPast;

    /// <summary>The outputs that <paramref name="chunk"/> completes, perhaps none. They are valid until the next call.</summary>
    public SignalBlock Process(SignalBlock chunk)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(chunk.Channels, channels);
        var (memory, sent) = (resampler.Width - 1, resampler.Length(_received));
        var outputs = _outputs.Take((int)(resampler.Length(_received + chunk.Samples) - sent));
        for (var start = 0; start < chunk.Samples; start += Step)
        {
            var part = chunk.Slice(start, Math.Min(Step, chunk.Samples - start));
            var (first, end) = (resampler.Length(_received), resampler.Length(_received + part.Samples));
            var position = (int)((first * resampler.Down) - (_received * resampler.Up));
            for (var channel = 0; channel < channels; channel++)
            {
                var past = _pasts.AsSpan(channel * memory, memory);
                if (!_hasPast)
                {
                    past.Fill(part[channel][0]);
                }

                past.CopyTo(_inputs);
                part[channel].CopyTo(_inputs.AsSpan(memory));
                resampler.Interpolate(_inputs, position, outputs[channel].Slice((int)(first - sent), (int)(end - first)));
                _inputs.AsSpan(part.Samples, memory).CopyTo(past);
            }

            (_received, _hasPast) = (_received + part.Samples, true);
        }

        return outputs;
    }

    /// <summary>Passes over samples that are missing: forgets the past, but keeps later outputs at their times.</summary>
    public void Skip(int samples) => (_received, _hasPast) = (_received + samples, false);

    /// <summary>Forgets the past, as after a break in the signal.</summary>
    public void Reset() => (_received, _hasPast) = (0, false);
}

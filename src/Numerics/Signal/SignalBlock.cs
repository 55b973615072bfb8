namespace BciPipeline.Numerics.Signal;

/// <summary>A view of channels × samples. Slicing and picking copy no samples, so writes show in the original.</summary>
public readonly struct SignalBlock
{
    private readonly Memory<float>[] _rows;
    private readonly int _start;

    /// <summary>A new block of zeros.</summary>
    public SignalBlock(int channels, int samples)
        : this([.. Enumerable.Range(0, channels).Select(_ => new float[samples])])
    {
    }

    /// <summary>Wraps one array per channel, all of one length.</summary>
    public SignalBlock(IReadOnlyList<float[]> channels)
        : this([.. channels.Select(row => row.AsMemory())], 0, channels.Count == 0 ? 0 : channels[0].Length)
    {
        foreach (var row in channels)
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(row.Length, Samples, nameof(channels));
        }
    }

    /// <summary>Wraps values that are stored channel after channel.</summary>
    public SignalBlock(Memory<float> values, int channels, int samples)
        : this([.. Enumerable.Range(0, channels).Select(channel => values.Slice(channel * samples, samples))], 0, samples)
    {
    }

    private SignalBlock(Memory<float>[] rows, int start, int samples) => (_rows, _start, Samples) = (rows, start, samples);

    public int Channels => _rows?.Length ?? 0;

    public int Samples { get; }

    public Span<float> this[int channel] => _rows[channel].Span.Slice(_start, Samples);

    public SignalBlock Slice(int start, int samples)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(start);
        ArgumentOutOfRangeException.ThrowIfNegative(samples);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(samples, Samples - start);
        return new SignalBlock(_rows, _start + start, samples);
    }

    /// <summary>The given channels, in the given order.</summary>
    public SignalBlock Pick(IEnumerable<int> channels)
    {
        var rows = _rows;
        return new SignalBlock([.. channels.Select(channel => rows[channel])], _start, Samples);
    }

    public void CopyTo(SignalBlock destination)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(destination.Channels, Channels);
        for (var channel = 0; channel < Channels; channel++)
        {
            this[channel].CopyTo(destination[channel]);
        }
    }

    public void Fill(float value)
    {
        for (var channel = 0; channel < Channels; channel++)
        {
            this[channel].Fill(value);
        }
    }

    public SignalBlock Copy()
    {
        var copy = new SignalBlock(Channels, Samples);
        CopyTo(copy);
        return copy;
    }
}

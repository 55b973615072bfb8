using BciPipeline.Numerics.Signal;

namespace BciPipeline.Decoding.Streaming;

/// <summary>A ring buffer of the newest window's samples and their faults.</summary>
public sealed class WindowRing(int channels, int length)
{
    private readonly float[] _samples = new float[channels * length];
    private readonly SignalFaults[] _faults = new SignalFaults[length];

    /// <summary>The samples pushed so far.</summary>
    public long Received { get; private set; }

    private int Oldest => (int)(Received % length);

    public void Push(SignalBlock signal, ReadOnlySpan<SignalFaults> faults)
    {
        for (var done = 0; done < signal.Samples;)
        {
            var count = Math.Min(signal.Samples - done, length - Oldest);
            for (var channel = 0; channel < channels; channel++)
            {
                signal[channel].Slice(done, count).CopyTo(_samples.AsSpan((channel * length) + Oldest));
            }

            faults.Slice(done, count).CopyTo(_faults.AsSpan(Oldest));
            (done, Received) = (done + count, Received + count);
        }
    }

    /// <summary>Copies the window out in time order, and gives all faults that it holds.</summary>
    public SignalFaults Read(Span<float> window)
    {
        for (var start = 0; start < _samples.Length; start += length)
        {
            _samples.AsSpan(start + Oldest, length - Oldest).CopyTo(window[start..]);
            _samples.AsSpan(start, Oldest).CopyTo(window[(start + length - Oldest)..]);
        }

        var faults = SignalFaults.None;
        foreach (var fault in _faults)
        {
            faults |= fault;
        }

        return faults;
    }
}

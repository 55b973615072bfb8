using BciPipeline.Numerics.Signal;

namespace BciPipeline.Decoding.Streaming;

/// <summary>What is wrong with a sample, or with any sample of a window.</summary>
[Flags]
public enum SignalFaults : byte
{
    None = 0,

    /// <summary>A sample is not a number.</summary>
    Missing = 1,

    /// <summary>A channel has stopped changing.</summary>
    DeadChannel = 2,

    /// <summary>The filters still ring from the start of the signal, a gap, another fault or a jump.</summary>
    Settling = 4,
}

/// <summary>
/// Watches one unbroken raw signal, before a reference or a filter can hide its faults. The verdict on a sample depends on
/// that sample and those before it alone.
/// </summary>
/// <param name="settling">The samples for which the filters ring after a step.</param>
public sealed class SignalMonitor(int channels, double rate, int settling)
{
    /// <summary>A step this many times the channel's usual one is no EEG. It is how a channel with an offset dies.</summary>
    private const float JumpFactor = 100;

    private readonly int _deadAfter = Math.Max(8, (int)(rate / 32));
    private readonly ChannelState[] _states = new ChannelState[channels];
    private long _seen;
    private int _sinceFault;

    /// <summary>Gives the faults of each sample of the next chunk.</summary>
    public void Inspect(SignalBlock chunk, Span<SignalFaults> faults)
    {
        faults.Clear();
        for (var channel = 0; channel < channels; channel++)
        {
            Inspect(chunk[channel], ref _states[channel], faults);
        }

        foreach (ref var fault in faults)
        {
            if (fault != SignalFaults.None)
            {
                _sinceFault = 0;
            }
            else if (_sinceFault < settling)
            {
                (fault, _sinceFault) = (SignalFaults.Settling, _sinceFault + 1);
            }
        }

        _seen += chunk.Samples;
    }

    private void Inspect(ReadOnlySpan<float> samples, ref ChannelState state, Span<SignalFaults> faults)
    {
        var horizon = Math.Max(_deadAfter, (int)rate);
        for (var i = 0; i < samples.Length; i++)
        {
            if (!float.IsFinite(samples[i]))
            {
                faults[i] |= SignalFaults.Missing;
                continue;
            }

            var (step, seen) = (Math.Abs(samples[i] - state.Last), _seen + i);
            (state.Last, state.Repeats) = (samples[i], step == 0 ? Math.Min(state.Repeats + 1, _deadAfter) : 0);
            if (state.Repeats == _deadAfter)
            {
                faults[i] |= SignalFaults.DeadChannel;
            }
            else if (seen > 0)
            {
                faults[i] |= seen > _deadAfter && step > JumpFactor * state.UsualStep ? SignalFaults.Settling : SignalFaults.None;
                state.UsualStep += (step - state.UsualStep) / Math.Min(seen, horizon);
            }
        }
    }

    private struct ChannelState
    {
        public float Last;
        public float UsualStep;
        public int Repeats;
    }
}

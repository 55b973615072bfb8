using BciPipeline.Decoding.Streaming;
using BciPipeline.Numerics.Signal;
using BciPipeline.Stages.Preprocess;

namespace BciPipeline.Stages.Replay;

/// <summary>Preprocesses a stretch chunk by chunk, and carries the faults of the raw samples over to the outputs.</summary>
internal sealed class MonitoredChain(SignalChain chain, StreamStretch stretch)
{
    private readonly SignalMonitor _monitor = new(stretch.Signal.Channels, stretch.Rate, Settling(chain, stretch.Rate));
    private readonly ChainStream _stream = chain.Start();
    private readonly SignalBlock? _lookedAhead = chain.IsCausal ? null : chain.Apply(stretch.Signal.Copy());
    private SignalFaults[] _inputs = [], _outputs = [];
    private SignalFaults _pending;
    private int _taken;

    /// <summary>The outputs that the next raw samples complete, with their faults. Both are valid until the next call.</summary>
    public (SignalBlock Signal, ReadOnlyMemory<SignalFaults> Faults) Next(int samples)
    {
        var (chunk, first) = (stretch.Signal.Slice(_taken, samples), (int)chain.Length(_taken));
        var signal = _lookedAhead?.Slice(first, (int)chain.Length(_taken + samples) - first) ?? _stream.Process(chunk);
        _inputs = _inputs.Length < samples ? new SignalFaults[samples] : _inputs;
        _outputs = _outputs.Length < signal.Samples ? new SignalFaults[signal.Samples] : _outputs;
        _monitor.Inspect(chunk, _inputs.AsSpan(0, samples));
        for (int input = 0, output = 0; input < samples; input++)
        {
            _pending |= _inputs[input];
            var completed = (int)chain.Length(++_taken) - first;
            if (completed > output)
            {
                _outputs.AsSpan(output..completed).Fill(_pending);
                (output, _pending) = (completed, SignalFaults.None);
            }
        }

        return (signal, _outputs.AsMemory(0, signal.Samples));
    }

    /// <summary>
    /// The raw samples after a step until the chain's answer stays within a thousandth of it, up to ten seconds.
    /// </summary>
    private static int Settling(SignalChain chain, double rate)
    {
        var step = new SignalBlock(chain.ChannelNames.Count, (int)(10 * rate) + 2);
        step[0][1..].Fill(1);
        var answer = chain.Start().Process(step)[0];
        var last = answer[^1];
        return (int)Math.Ceiling((answer.LastIndexOfAnyExceptInRange(last - 1e-3f, last + 1e-3f) + 1) * rate / chain.OutputRate);
    }
}

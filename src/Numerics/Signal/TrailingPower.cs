using System.Numerics;
using System.Runtime.CompilerServices;

namespace BciPipeline.Numerics.Signal;

/// <summary>
/// The mean square of the last samples of a stream, after filtering all of it so far forwards and backwards: what
/// <see cref="IirFilter.ApplyZeroPhase"/> would leave there. It never looks ahead. The forward pass runs once over the stream;
/// only the backward pass over the window is repeated for each reading.
/// </summary>
public sealed class TrailingPower
{
    private readonly IirFilter _filter;
    private readonly int _channels, _window;
    private readonly ChannelGroup[] _groups;
    private readonly Vector<double>[] _work, _state;
    private long _received;

    public TrailingPower(IirFilter filter, int channels, int window)
    {
        (_filter, _channels, _window) = (filter, channels, window);
        var padding = Math.Min(filter.Padding, window - 1);
        _groups = [.. Enumerable.Range(0, (channels + Lanes - 1) / Lanes).Select(_ => new ChannelGroup(
            new Vector<double>[filter.Delays], new Vector<double>[padding + 1], new Vector<double>[window]))];
        (_work, _state) = (new Vector<double>[padding + window], new Vector<double>[filter.Delays]);
    }

    /// <summary>Whether a whole window has arrived since the start or the last <see cref="Reset"/>.</summary>
    public bool IsFull => _received >= _window;

    private static int Lanes => Vector<double>.Count;

    /// <summary>Takes the next samples, which must be finite.</summary>
    public void Add(SignalBlock chunk)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(chunk.Channels, _channels);
        for (var start = 0; start < chunk.Samples; start += _window)
        {
            var part = chunk.Slice(start, Math.Min(_window, chunk.Samples - start));
            var samples = _work.AsSpan(0, part.Samples);
            for (var g = 0; g < _groups.Length; g++)
            {
                IirFilter.Interleave(part, g * Lanes, samples);
                if (_received == 0)
                {
                    _filter.Settle(_groups[g].State, samples[0]);
                }

                Append(_groups[g].Inputs, samples);
                _filter.Run(_groups[g].State, samples);
                Append(_groups[g].Forward, samples);
            }

            _received += part.Samples;
        }
    }

    /// <summary>Writes each channel's power. It is defined once <see cref="IsFull"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Span<double> powers)
    {
        for (var g = 0; g < _groups.Length; g++)
        {
            var (state, inputs, forward) = _groups[g];
            var beyond = _work.AsSpan(_window);
            for (var k = 0; k < beyond.Length; k++)
            {
                beyond[k] = (2 * inputs[^1]) - inputs[inputs.Length - 2 - k];
            }

            state.CopyTo(_state, 0);
            _filter.Run(_state, beyond);
            beyond.Reverse();
            _filter.Settle(_state, beyond[0]);
            _filter.Run(_state, beyond);
            var (window, sum) = (_window, Vector<double>.Zero);
            var backward = _work.AsSpan(0, window);
            for (var n = 0; n < backward.Length; n++)
            {
                backward[n] = forward[window - 1 - n];
            }

            _filter.Run(_state, backward);
            foreach (var y in backward)
            {
                sum += y * y;
            }

            for (var lane = 0; lane < Math.Min(Lanes, _channels - (g * Lanes)); lane++)
            {
                powers[(g * Lanes) + lane] = sum[lane] / window;
            }
        }
    }

    /// <summary>Forgets the past, as after a break in the signal.</summary>
    public void Reset() => _received = 0;

    private static void Append(Span<Vector<double>> recent, ReadOnlySpan<Vector<double>> samples)
    {
        var count = Math.Min(recent.Length, samples.Length);
        recent[count..].CopyTo(recent);
        samples[^count..].CopyTo(recent[^count..]);
    }

    /// <summary>
    /// The channels that share a vector: their forward state, their last inputs and their last forward outputs.
    /// </summary>
    private sealed record ChannelGroup(Vector<double>[] State, Vector<double>[] Inputs, Vector<double>[] Forward);
}

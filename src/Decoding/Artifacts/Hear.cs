using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using BciPipeline.Decoding.Sources;
using BciPipeline.Numerics.Signal;
using MathNet.Numerics.Distributions;

namespace BciPipeline.Decoding.Artifacts;

/// <summary>How many samples had an artifact, and how many of those on a channel whose neighbours had one too.</summary>
public readonly record struct HearCounts(long Samples, long Artifacts, long Unrepairable)
{
    public static HearCounts operator +(HearCounts a, HearCounts b) =>
        new(a.Samples + b.Samples, a.Artifacts + b.Artifacts, a.Unrepairable + b.Unrepairable);
}

/// <summary>
/// High-variance electrode artifact removal (Kobler et al. 2019), in its causal form. With s a channel's running amplitude and
/// μ its usual one, P = Φ((s − 3μ)/μ), and the channel x becomes P·(the mean of its neighbours) + (1 − P)·x.
/// </summary>
public sealed class Hear
{
    private const int NeighbourCount = 4, Chunk = 1024, StepsPerUnit = 256, Units = 9;

    // Φ(s/μ − 3), to be interpolated: the function itself would take most of the time.
    private static readonly float[] Probabilities =
        [.. Enumerable.Range(0, (Units * StepsPerUnit) + 2).Select(i => (float)Normal.CDF(3, 1, (double)i / StepsPerUnit))];

    private readonly float _memory;
    private readonly float[] _usual;
    private readonly (int Channel, float Weight)[][] _neighbours;

    /// <param name="clean">Signals without artifacts or missing samples, from which μ is learnt.</param>
    /// <param name="positions">Of two or more channels. The four nearest are weighted by their inverse distance.</param>
    public Hear(IReadOnlyList<SignalBlock> clean, IReadOnlyList<Point> positions, double rate)
    {
        // The last quarter of a second has 90% of the weight.
        _memory = (float)Math.Pow(0.1, 1 / (0.25 * rate));
        _usual = [.. Enumerable.Range(0, positions.Count).Select(channel => UsualAmplitude(clean, channel))];
        _neighbours = [.. positions.Select((position, channel) =>
        {
            var nearest = Enumerable.Range(0, positions.Count).Where(other => other != channel)
                .Select(other => (Channel: other, Closeness: 1 / Math.Max((positions[other] - position).Length, 1e-9)))
                .OrderByDescending(other => other.Closeness).Take(NeighbourCount).ToList();
            return nearest.Select(other => (other.Channel, (float)(other.Closeness / nearest.Sum(each => each.Closeness))))
                .ToArray();
        })];
    }

    /// <summary>Repairs a signal without gaps in time, in place. Missing samples stay missing.</summary>
    public HearCounts Apply(SignalBlock signal)
    {
        var (powers, counts) = (Array.ConvertAll(_usual, usual => usual * usual), default(HearCounts));
        var (shares, repaired) = (new SignalBlock(signal.Channels, Chunk), new SignalBlock(signal.Channels, Chunk));
        for (var start = 0; start < signal.Samples; start += Chunk)
        {
            var part = signal.Slice(start, Math.Min(Chunk, signal.Samples - start));
            var (share, result) = (shares.Slice(0, part.Samples), repaired.Slice(0, part.Samples));
            for (var channel = 0; channel < part.Channels; channel++)
            {
                Judge(part[channel], _usual[channel], ref powers[channel], share[channel]);
                Interpolate(part, channel, result[channel]);
                TensorPrimitives.Lerp<float>(part[channel], result[channel], share[channel], result[channel]);
            }

            result.CopyTo(part);
            counts += Count(share);
        }

        return counts;
    }

    /// <summary>A channel that was flat while clean has no usual amplitude to exceed, and is left alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Judge(ReadOnlySpan<float> signal, float usual, ref float state, Span<float> probabilities)
    {
        var (table, power, scale) = (Probabilities, state, usual > 0 ? StepsPerUnit / usual : 0);
        for (var t = 0; t < signal.Length; t++)
        {
            var square = signal[t] * signal[t];
            power = float.IsFinite(square) ? (_memory * power) + ((1 - _memory) * square) : power;
            var place = float.MinNative(MathF.Sqrt(power) * scale, Units * StepsPerUnit);
            var below = float.ConvertToIntegerNative<int>(place);
            probabilities[t] = table[below] + ((place - below) * (table[below + 1] - table[below]));
        }

        state = power;
    }

    private void Interpolate(SignalBlock signal, int channel, Span<float> destination)
    {
        destination.Clear();
        foreach (var (other, weight) in _neighbours[channel])
        {
            TensorPrimitives.MultiplyAdd<float>(signal[other], weight, destination, destination);
        }
    }

    /// <summary>The paper's two diagnostics, max P and max P·(the neighbours' P), each counted where it is above ½.</summary>
    private HearCounts Count(SignalBlock shares)
    {
        var (worst, worstShared, shared) = (new float[shares.Samples], new float[shares.Samples], new float[shares.Samples]);
        for (var channel = 0; channel < shares.Channels; channel++)
        {
            Interpolate(shares, channel, shared);
            TensorPrimitives.Multiply<float>(shared, shares[channel], shared);
            TensorPrimitives.Max<float>(worstShared, shared, worstShared);
            TensorPrimitives.Max<float>(worst, shares[channel], worst);
        }

        return new(shares.Samples, worst.Count(share => share > 0.5), worstShared.Count(share => share > 0.5));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float UsualAmplitude(IReadOnlyList<SignalBlock> clean, int channel)
    {
        double sum = 0, count = 0;
        foreach (var signal in clean)
        {
            var power = TensorPrimitives.SumOfSquares<float>(signal[channel]) / signal.Samples;
            foreach (var value in signal[channel])
            {
                power = (_memory * power) + ((1 - _memory) * value * value);
                (sum, count) = (sum + MathF.Sqrt(power), count + 1);
            }
        }

        return (float)(sum / count);
    }
}

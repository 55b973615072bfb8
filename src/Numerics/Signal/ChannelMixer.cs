using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Numerics.Signal;

/// <summary>
/// y = W x at every sample, for W of outputs × inputs. Weights of zero cost nothing, and their inputs are not read.
/// </summary>
public sealed class ChannelMixer(Matrix weights)
{
    private const int Step = 1024;

    /// <summary>The destination must not overlap the signal. No output depends on how the signal is cut into chunks.</summary>
    public void Apply(SignalBlock signal, SignalBlock destination)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(signal.Channels, weights.Columns);
        ArgumentOutOfRangeException.ThrowIfNotEqual(destination.Channels, weights.Rows);
        ArgumentOutOfRangeException.ThrowIfNotEqual(destination.Samples, signal.Samples);
        for (var start = 0; start < signal.Samples; start += Step)
        {
            var length = Math.Min(Step, signal.Samples - start);
            for (var output = 0; output < weights.Rows; output++)
            {
                Mix(signal.Slice(start, length), weights.Row(output), destination[output].Slice(start, length));
            }
        }
    }

    public SignalBlock Apply(SignalBlock signal)
    {
        var result = new SignalBlock(weights.Rows, signal.Samples);
        Apply(signal, result);
        return result;
    }

    /// <summary>Multiplies and adds in two roundings, which vector and scalar code do alike.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Mix(SignalBlock signal, ReadOnlySpan<double> row, Span<float> sum)
    {
        sum.Clear();
        var sums = MemoryMarshal.Cast<float, Vector<float>>(sum);
        for (var input = 0; input < row.Length; input++)
        {
            var weight = (float)row[input];
            if (weight == 0)
            {
                continue;
            }

            var x = signal[input];
            var vectors = MemoryMarshal.Cast<float, Vector<float>>(x);
            for (var i = 0; i < sums.Length; i++)
            {
                sums[i] += vectors[i] * weight;
            }

            for (var n = sums.Length * Vector<float>.Count; n < sum.Length; n++)
            {
                sum[n] += x[n] * weight;
            }
        }
    }
}

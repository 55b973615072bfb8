using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BciPipeline.Numerics.Signal;

/// <summary>Consecutive samples at which every channel is finite, or at each of which some channel is not.</summary>
public readonly record struct Stretch(int Start, int Samples, bool IsMissing)
{
    public int End => Start + Samples;
}

/// <summary>Divides signals into stretches. It stops allocating once it has seen its longest signal. Not thread-safe.</summary>
public sealed class StretchFinder
{
    private readonly SignalBuffer _marks = new(channels: 1);
    private readonly List<Stretch> _stretches = [];

    /// <summary>The stretches that make up <paramref name="signal"/>, valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Stretch> Find(SignalBlock signal)
    {
        // x − x is 0 for a finite x and NaN for any other, so the sum over channels marks the missing samples.
        var marks = _marks.Take(signal.Samples)[0];
        var markVectors = MemoryMarshal.Cast<float, Vector<float>>(marks);
        marks.Clear();
        for (var channel = 0; channel < signal.Channels; channel++)
        {
            var row = signal[channel];
            var vectors = MemoryMarshal.Cast<float, Vector<float>>(row);
            for (var i = 0; i < vectors.Length; i++)
            {
                markVectors[i] += vectors[i] - vectors[i];
            }

            for (var n = vectors.Length * Vector<float>.Count; n < row.Length; n++)
            {
                marks[n] += row[n] - row[n];
            }
        }

        _stretches.Clear();
        for (int start = 0, end = 1; end <= marks.Length; end++)
        {
            if (end == marks.Length || float.IsNaN(marks[end]) != float.IsNaN(marks[start]))
            {
                _stretches.Add(new(start, end - start, float.IsNaN(marks[start])));
                start = end;
            }
        }

        return CollectionsMarshal.AsSpan(_stretches);
    }
}

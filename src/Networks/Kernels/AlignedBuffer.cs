using System.Runtime.InteropServices;

namespace BciPipeline.Networks.Kernels;

/// <summary>Floats that start on a cache line, so that vector loads do not straddle two.</summary>
internal readonly struct AlignedBuffer
{
    /// <summary>Floats in a cache line, and in the widest vector.</summary>
    public const int Line = 16;

    private readonly float[] _values;
    private readonly int _start, _length;

    public AlignedBuffer(int length)
    {
        _values = GC.AllocateArray<float>(length + Line, pinned: true);
        _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_values, 0) / sizeof(float) & (Line - 1));
        _length = length;
    }

    public Span<float> Span => _values.AsSpan(_start, _length);

    /// <summary>A buffer for each of <paramref name="count"/> trials or shards.</summary>
    public static AlignedBuffer[] Many(int count, int length) =>
        [.. Enumerable.Range(0, count).Select(_ => new AlignedBuffer(length))];
}

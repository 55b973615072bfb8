using System.Runtime.InteropServices;
using BciPipeline.Formats.Arrays;
using BciPipeline.Formats.Samples;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace BciPipeline.Formats.Mat;

/// <summary>The values of an HDF5 dataset as plain bytes, fetched in slabs along its slowest axis.</summary>
internal sealed class HdfBytes(string path, NativeDataset dataset) : ByteSource(path)
{
    private const int UsualSlab = 4 << 20, LargestSlab = 128 << 20;

    private readonly ulong[] _dimensions = dataset.Space.Dimensions is { Length: > 0 } lengths ? lengths : [1];
    private byte[] _slab = [];
    private long _slabStart;

    public override long Length => (long)_dimensions[0] * RowBytes;

    public override bool IsSequential => true;

    private long RowBytes => ArrayValue.CountOf(_dimensions.Skip(1).Select(length => (int)length)) * dataset.Type.Size;

    public override void Read(long position, Span<byte> destination, string place)
    {
        while (!destination.IsEmpty)
        {
            if (position < _slabStart || position >= _slabStart + _slab.Length)
            {
                _slab = Mat73Reader.Guarded(Path, () => Fetch(position));
            }

            var count = (int)Math.Min(destination.Length, _slabStart + _slab.Length - position);
            _slab.AsSpan((int)(position - _slabStart), count).CopyTo(destination);
            destination = destination[count..];
            position += count;
        }

        _slab = position < Length ? _slab : [];
    }

    public override void Dispose() => _slab = [];

    private byte[] Fetch(long position)
    {
        // Whole chunks where they fit, so that none is unpacked twice.
        var chunks = dataset.Layout.Class == H5DataLayoutClass.Chunked ? dataset.Layout.Chunks : [1];
        Limits.Check(
            Path, chunks.Aggregate((double)dataset.Type.Size, (bytes, length) => bytes * length), 8L * LargestSlab, "bytes in a chunk");
        Limits.Check(Path, RowBytes, 8L * LargestSlab, "bytes in one column of an array");
        var chunkRows = (long)chunks[0];
        var rows = Math.Max(1, Math.Min(LargestSlab / RowBytes, Math.Max(1, UsualSlab / RowBytes / chunkRows) * chunkRows));
        var first = position / RowBytes / rows * rows;
        rows = Math.Min(rows, (long)_dimensions[0] - first);

        var slab = new byte[rows * RowBytes];
        var selection = slab.Length == Length
            ? null
            : new HyperslabSelection(
                _dimensions.Length, [(ulong)first, .. new ulong[_dimensions.Length - 1]], [(ulong)rows, .. _dimensions[1..]]);
        switch (dataset.Type.Size)
        {
            case 1: Fill<byte>(slab, selection); break;
            case 2: Fill<ushort>(slab, selection); break;
            case 4: Fill<uint>(slab, selection); break;
            default: Fill<ulong>(slab, selection); break;
        }

        _slabStart = first * RowBytes;
        return slab;
    }

    private void Fill<T>(Span<byte> slab, Selection? selection)
        where T : unmanaged =>
            dataset.Read(MemoryMarshal.Cast<byte, T>(slab), selection, memoryDims: [(ulong)(slab.Length / dataset.Type.Size)]);
}

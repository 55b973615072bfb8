using System.Buffers.Text;

namespace BciPipeline.Stages.Evaluate.Csv;

/// <summary>Writes millions of CSV rows from pieces that are already UTF-8.</summary>
internal sealed class RowWriter(Stream stream) : IDisposable
{
    private const int LongestNumber = 32;
    private const int SlotBits = 16;

    private readonly byte[] _buffer = new byte[1 << 16];
    private readonly long[] _remembered = new long[1 << SlotBits];
    private readonly byte[]?[] _digits = new byte[1 << SlotBits][];
    private int _used;

    public void Write(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length > _buffer.Length - _used)
        {
            Flush();
            stream.Write(bytes);
            return;
        }

        bytes.CopyTo(_buffer.AsSpan(_used));
        _used += bytes.Length;
    }

    /// <summary>Writes a count and a comma; a negative one does not apply, and leaves the cell empty.</summary>
    public void WriteCount(int count)
    {
        var length = 0;
        var room = Room();
        _ = count < 0 || Utf8Formatter.TryFormat(count, room, out length);
        room[length] = (byte)',';
        _used += length + 1;
    }

    /// <summary>Ends a row with the shortest digits that read back as the same number.</summary>
    public void EndRow(float value)
    {
        var room = Room();
        value.TryFormat(room, out var length);
        room[length] = (byte)'\n';
        _used += length + 1;
    }

    /// <inheritdoc cref="EndRow(float)"/>
    public void EndRow(double value)
    {
        // Scores are ratios of small counts, so most have been seen before, and finding the digits is most of the work.
        var bits = BitConverter.DoubleToInt64Bits(value);
        var slot = (int)((ulong)bits * 0x9E3779B97F4A7C15 >> 64 - SlotBits);
        if (_remembered[slot] != bits || _digits[slot] is null)
        {
            var room = Room();
            (value + 0.0).TryFormat(room, out var length);
            room[length] = (byte)'\n';
            (_remembered[slot], _digits[slot]) = (bits, room[..(length + 1)].ToArray());
        }

        Write(_digits[slot]);
    }

    public void Dispose() => Flush();

    private Span<byte> Room()
    {
        if (_buffer.Length - _used < LongestNumber)
        {
            Flush();
        }

        return _buffer.AsSpan(_used);
    }

    private void Flush()
    {
        stream.Write(_buffer, 0, _used);
        _used = 0;
    }
}

namespace BciPipeline.Networks.Kernels;

/// <summary>A copy of a signal between zeros, enough of them for the kernels to run a filter over both ends.</summary>
internal sealed class PaddedRow
{
    private readonly AlignedBuffer _buffer;
    private readonly int _margin;

    public PaddedRow(int length, int taps)
    {
        _margin = ((taps / AlignedBuffer.Line) + 4) * AlignedBuffer.Line;
        _buffer = new(length + (2 * _margin));
        Length = length;
    }

    public int Length { get; }

    public void Load(ReadOnlySpan<float> row) => row.CopyTo(_buffer.Span.Slice(_margin, Length));

    /// <summary>Everything from a sample on; the index is negative in the leading zeros.</summary>
    public ReadOnlySpan<float> From(int sample) => _buffer.Span[(_margin + sample)..];
}

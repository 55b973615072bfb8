namespace BciPipeline.Numerics.Kernels;

/// <summary>A read-only matrix over a span: element (i, j) is at i·RowStride + j·ColumnStride. Rows may overlap.</summary>
public readonly ref struct MatrixView<T>
{
    /// <summary>A matrix stored row after row.</summary>
    public MatrixView(ReadOnlySpan<T> values, int rows, int columns)
        : this(values, rows, columns, columns)
    {
    }

    public MatrixView(ReadOnlySpan<T> values, int rows, int columns, int rowStride, int columnStride = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows | columns | rowStride | columnStride, "shape");
        if (rows > 0 && columns > 0)
        {
            var last = ((rows - 1L) * rowStride) + ((columns - 1L) * columnStride);
            ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(values.Length, last);
        }

        Values = values;
        (Rows, Columns, RowStride, ColumnStride) = (rows, columns, rowStride, columnStride);
    }

    public ReadOnlySpan<T> Values { get; }

    public int Rows { get; }

    public int Columns { get; }

    public int RowStride { get; }

    public int ColumnStride { get; }

    public MatrixView<T> Transposed => new(Values, Columns, Rows, ColumnStride, RowStride);
}

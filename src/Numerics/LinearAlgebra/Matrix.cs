namespace BciPipeline.Numerics.LinearAlgebra;

/// <summary>A dense matrix of doubles, stored row after row.</summary>
public sealed class Matrix
{
    public Matrix(int rows, int columns)
        : this(rows, columns, new double[checked(rows * columns)])
    {
    }

    /// <summary>Wraps <paramref name="values"/> without copying them.</summary>
    public Matrix(int rows, int columns, double[] values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, rows * columns);
        (Rows, Columns, Values) = (rows, columns, values);
    }

    public int Rows { get; }

    public int Columns { get; }

    public double[] Values { get; }

    public ref double this[int row, int column] => ref Values[(row * Columns) + column];

    public Span<double> Row(int row) => Values.AsSpan(row * Columns, Columns);
}

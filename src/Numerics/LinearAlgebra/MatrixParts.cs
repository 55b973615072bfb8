namespace BciPipeline.Numerics.LinearAlgebra;

public static class MatrixParts
{
    /// <summary>A copy of the part that has its top left corner at (<paramref name="row"/>, <paramref name="column"/>).</summary>
    public static Matrix Block(this Matrix matrix, int row, int column, int rows, int columns)
    {
        var block = Matrix.Uninitialised(rows, columns);
        for (var i = 0; i < rows; i++)
        {
            matrix.Row(row + i).Slice(column, columns).CopyTo(block.Row(i));
        }

        return block;
    }

    /// <summary>A copy of one column.</summary>
    public static double[] Column(this Matrix matrix, int column) => matrix.Block(0, column, matrix.Rows, 1).Values;
}

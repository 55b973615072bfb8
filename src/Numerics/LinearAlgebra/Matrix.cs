using BciPipeline.Numerics.Kernels;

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

    public MatrixView<double> View => new(Values, Rows, Columns);

    public bool IsIdentity => Rows == Columns
        && Enumerable.Range(0, Rows).All(i => this[i, i] == 1 && Row(i).Count(0.0) == Columns - 1);

    public ref double this[int row, int column] => ref Values[(row * Columns) + column];

    public static Matrix operator *(Matrix a, Matrix b) => Product(a.View, b.View);

    public static Matrix operator *(double factor, Matrix a)
    {
        var scaled = a.Clone();
        Vectors.Scale(factor, scaled.Values);
        return scaled;
    }

    public static Matrix operator +(Matrix a, Matrix b) => a.Plus(1, b);

    public static Matrix operator -(Matrix a, Matrix b) => a.Plus(-1, b);

    public static Matrix Identity(int size)
    {
        var identity = new Matrix(size, size);
        identity.AddToDiagonal(1);
        return identity;
    }

    /// <summary>A matrix whose values are arbitrary, for a caller that will write every one.</summary>
    public static Matrix Uninitialised(int rows, int columns) =>
        new(rows, columns, GC.AllocateUninitializedArray<double>(checked(rows * columns)));

    public static Matrix Product(MatrixView<double> a, MatrixView<double> b)
    {
        var product = Uninitialised(a.Rows, b.Columns);
        Gemm.Multiply(a, b, product.Values);
        return product;
    }

    /// <summary>The rows of all <paramref name="parts"/>, of which there is at least one, in turn.</summary>
    public static Matrix Stack(IReadOnlyList<Matrix> parts)
    {
        var (stacked, next) = (Uninitialised(parts.Sum(part => part.Rows), parts[0].Columns), 0);
        foreach (var part in parts)
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(part.Columns, stacked.Columns);
            part.Values.CopyTo(stacked.Values, next);
            next += part.Values.Length;
        }

        return stacked;
    }

    /// <summary>The columns of all <paramref name="parts"/> in turn. A single part is returned as it is.</summary>
    public static Matrix Beside(IReadOnlyList<Matrix> parts) =>
        parts is [var only] ? only : Stack([.. parts.Select(part => part.Transposed())]).Transposed();

    public Span<double> Row(int row) => Values.AsSpan(row * Columns, Columns);

    public Matrix Clone() => new(Rows, Columns, (double[])Values.Clone());

    /// <summary>A copy of the given rows, in the given order.</summary>
    public Matrix SelectRows(ReadOnlySpan<int> rows)
    {
        var selected = Uninitialised(rows.Length, Columns);
        for (var i = 0; i < rows.Length; i++)
        {
            Row(rows[i]).CopyTo(selected.Row(i));
        }

        return selected;
    }

    /// <summary>A copy of the given columns, in the given order.</summary>
    public Matrix SelectColumns(ReadOnlySpan<int> columns)
    {
        var selected = new Matrix(Rows, columns.Length);
        for (var i = 0; i < Rows; i++)
        {
            for (var j = 0; j < columns.Length; j++)
            {
                selected[i, j] = this[i, columns[j]];
            }
        }

        return selected;
    }

    public Matrix Transposed()
    {
        var transposed = Uninitialised(Columns, Rows);
        for (var i = 0; i < Rows; i++)
        {
            for (var j = 0; j < Columns; j++)
            {
                transposed[j, i] = this[i, j];
            }
        }

        return transposed;
    }

    /// <summary>A x.</summary>
    public double[] Times(ReadOnlySpan<double> x)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, Columns);
        var product = new double[Rows];
        for (var i = 0; i < Rows; i++)
        {
            product[i] = Vectors.Dot(Row(i), x);
        }

        return product;
    }

    /// <summary>Aᵀ x.</summary>
    public double[] TransposeTimes(ReadOnlySpan<double> x)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, Rows);
        var product = new double[Columns];
        for (var i = 0; i < Rows; i++)
        {
            Vectors.AddScaled(x[i], Row(i), product);
        }

        return product;
    }

    /// <summary>Aᵀ B.</summary>
    public Matrix TransposeTimes(Matrix b) => Product(View.Transposed, b.View);

    /// <summary>A Bᵀ.</summary>
    public Matrix TimesTranspose(Matrix b) => Product(View, b.View.Transposed);

    /// <summary>Aᵀ A, the inner products of the columns.</summary>
    public Matrix Gram() => TransposeTimes(this);

    /// <summary>A S Aᵀ: what the covariance S of a signal x becomes for A x.</summary>
    public Matrix Congruence(Matrix s) => (this * s).TimesTranspose(this);

    public double Trace()
    {
        var trace = 0.0;
        for (var i = 0; i < Rows; i++)
        {
            trace += this[i, i];
        }

        return trace;
    }

    public double FrobeniusNorm() => Vectors.Norm(Values);

    /// <summary>A ← A + value·I.</summary>
    public void AddToDiagonal(double value)
    {
        for (var i = 0; i < Rows; i++)
        {
            this[i, i] += value;
        }
    }

    /// <summary>A ← A + factor·B.</summary>
    public void AddScaled(double factor, Matrix b)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Rows, Rows);
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Columns, Columns);
        Vectors.AddScaled(factor, b.Values, Values);
    }

    /// <summary>A ← A + factor·x yᵀ.</summary>
    public void AddOuter(double factor, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        for (var i = 0; i < Rows; i++)
        {
            Vectors.AddScaled(factor * x[i], y, Row(i));
        }
    }

    private Matrix Plus(double factor, Matrix b)
    {
        var sum = Clone();
        sum.AddScaled(factor, b);
        return sum;
    }
}

namespace BciPipeline.Numerics.LinearAlgebra;

/// <summary>A = Vᵀ diag(λ) V for a symmetric A, and the functions of A that act on its eigenvalues.</summary>
public sealed class SymmetricEigen
{
    /// <summary>
    /// An eigenvalue up to this fraction of the largest counts as zero. Rounding a signal to single precision leaves
    /// about 1e-14 in the directions that it does not span.
    /// </summary>
    public const double RankTolerance = 1e-10;

    private SymmetricEigen(double[] values, Matrix vectors) => (Values, Vectors) = (values, vectors);

    /// <summary>The eigenvalues, ascending.</summary>
    public double[] Values { get; }

    /// <summary>Row i is the unit eigenvector of <see cref="Values"/>[i].</summary>
    public Matrix Vectors { get; }

    /// <summary>The number of positive eigenvalues, by <see cref="RankTolerance"/>.</summary>
    public int Rank => Values.Count(IsPositive);

    /// <summary>Reads the lower triangle of <paramref name="a"/>.</summary>
    /// <exception cref="ArithmeticException">The matrix holds a NaN or an infinity.</exception>
    public static SymmetricEigen Of(Matrix a)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(a.Columns, a.Rows);
        var eigen = new SymmetricEigen(new double[a.Rows], Matrix.Uninitialised(a.Rows, a.Rows));
        TridiagonalQl.Decompose(a.Values, eigen.Values, eigen.Vectors.Values);
        return eigen;
    }

    /// <summary>The eigenvalues alone, ascending, which is faster.</summary>
    public static double[] ValuesOf(Matrix a)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(a.Columns, a.Rows);
        var values = new double[a.Rows];
        TridiagonalQl.Decompose(a.Values, values, []);
        return values;
    }

    /// <summary>Vᵀ diag(f(λ)) V.</summary>
    public Matrix Map(Func<double, double> function) => Vectors.TransposeTimes(ScaledVectors(0, function));

    public Matrix Exp() => Map(Math.Exp);

    // The functions below are for positive semidefinite matrices. They act within the range, and leave zero outside it.
    public Matrix Log() => MapRange(Math.Log);

    public Matrix Root() => MapRange(Math.Sqrt);

    public Matrix InverseRoot() => MapRange(value => 1 / Math.Sqrt(value));

    public Matrix Power(double exponent) => MapRange(value => Math.Pow(value, exponent));

    public Matrix PseudoInverse() => MapRange(value => 1 / value);

    /// <summary>Orthonormal rows (rank × n) that span the range.</summary>
    public Matrix Range() => RangePower(0);

    /// <summary>diag(λ^exponent) V over the range (rank × n). With −½ it whitens A, and with ½ its Gram matrix is A.</summary>
    public Matrix RangePower(double exponent) => ScaledVectors(Values.Length - Rank, value => Math.Pow(value, exponent));

    private bool IsPositive(double value) => value > 0 && value > RankTolerance * Values[^1];

    private Matrix MapRange(Func<double, double> function) => Map(value => IsPositive(value) ? function(value) : 0);

    private Matrix ScaledVectors(int first, Func<double, double> function)
    {
        var scaled = new Matrix(Values.Length - first, Values.Length, Vectors.Values[(first * Values.Length)..]);
        for (var i = 0; i < scaled.Rows; i++)
        {
            Kernels.Vectors.Scale(function(Values[first + i]), scaled.Row(i));
        }

        return scaled;
    }
}

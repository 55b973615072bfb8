using System.Numerics;
using System.Runtime.CompilerServices;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Trajectory;

/// <summary>How well decoders follow the true kinematics, over trials joined end to end.</summary>
public sealed class Agreement
{
    private readonly double[] _truth = new double[Kinematics.Count], _truthSquares = new double[Kinematics.Count];
    private double[] _sums = [], _squares = [], _products = [];
    private long _count;

    /// <param name="estimates">Samples × 6, or those of many decoders from <see cref="DecoderBank{T}.DecodeAll"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Matrix estimates, Matrix truth)
    {
        if (_count == 0)
        {
            (_sums, _squares, _products) =
                (new double[estimates.Columns], new double[estimates.Columns], new double[estimates.Columns]);
        }

        var width = estimates.Columns / Kinematics.Count;
        for (var t = 0; t < truth.Rows; t++, _count++)
        {
            var row = estimates.Row(t);
            for (var k = 0; k < Kinematics.Count; k++)
            {
                var value = truth[t, k];
                _truth[k] += value;
                _truthSquares[k] += value * value;
                Add(row, k * width, (k + 1) * width, value);
            }
        }
    }

    /// <summary>Pearson's r; NaN if the truth or the estimate is constant.</summary>
    public double Correlation(int kinematic, int decoder = 0)
    {
        var column = Column(kinematic, decoder);
        return (_products[column] - (_sums[column] * _truth[kinematic] / _count))
            / Math.Sqrt(Spread(_sums[column], _squares[column]) * Spread(_truth[kinematic], _truthSquares[kinematic]));
    }

    /// <summary>10·log₁₀(variance of the truth / mean squared error), in dB; NaN if the truth is constant.</summary>
    public double SignalToNoise(int kinematic, int decoder = 0)
    {
        var column = Column(kinematic, decoder);
        var error = _squares[column] - (2 * _products[column]) + _truthSquares[kinematic];
        return 10 * Math.Log10(Spread(_truth[kinematic], _truthSquares[kinematic]) / error);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(ReadOnlySpan<double> estimates, int column, int end, double truth)
    {
        var (sums, squares, products) = (_sums, _squares, _products);
        for (; column + Vector<double>.Count <= end; column += Vector<double>.Count)
        {
            var estimate = new Vector<double>(estimates[column..]);
            (new Vector<double>(sums, column) + estimate).CopyTo(sums, column);
            (new Vector<double>(squares, column) + (estimate * estimate)).CopyTo(squares, column);
            (new Vector<double>(products, column) + (estimate * truth)).CopyTo(products, column);
        }

        for (; column < end; column++)
        {
            sums[column] += estimates[column];
            squares[column] += estimates[column] * estimates[column];
            products[column] += estimates[column] * truth;
        }
    }

    private int Column(int kinematic, int decoder) => (kinematic * (_sums.Length / Kinematics.Count)) + decoder;

    private double Spread(double sum, double squares) =>
        squares - (sum * sum / _count) is var spread && spread > 1e-12 * squares ? spread : double.NaN;
}

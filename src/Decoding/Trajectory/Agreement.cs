using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using BciPipeline.Numerics.Kernels;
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
                Vectors.AddScaled(value, row.Slice(k * width, width), _products.AsSpan(k * width, width));
            }

            TensorPrimitives.Add<double>(row, _sums, _sums);
            TensorPrimitives.MultiplyAdd<double>(row, row, _squares, _squares);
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

    private int Column(int kinematic, int decoder) => (kinematic * (_sums.Length / Kinematics.Count)) + decoder;

    private double Spread(double sum, double squares) =>
        squares - (sum * sum / _count) is var spread && spread > 1e-12 * squares ? spread : double.NaN;
}

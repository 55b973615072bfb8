using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Trajectory;

/// <summary>
/// Runs decoders side by side on the same trials; all of them have a filter, or none. An estimate depends on the signal up to
/// its own sample, and on no other trial. Not thread-safe.
/// </summary>
/// <typeparam name="T">The precision of the arithmetic. Twice as many decoders fit in a vector of floats.</typeparam>
public sealed class DecoderBank<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly int _width;
    private readonly T[] _readouts, _offsets;
    private readonly UnscentedFilter<T>[] _filters;
    private T[] _signals = [], _values = [];
    private Matrix _estimates = new(0, 0);

    public DecoderBank(IReadOnlyList<TrajectoryDecoder> decoders)
    {
        _width = (decoders.Count + Lanes - 1) / Lanes * Lanes;
        _offsets = new T[Kinematics.Count * _width];
        _readouts = new T[decoders[0].Readout.Columns * _offsets.Length];
        foreach (var (index, decoder) in decoders.Index())
        {
            for (var k = 0; k < Kinematics.Count; k++)
            {
                var column = (k * _width) + index;
                _offsets[column] = T.CreateTruncating(decoder.Offset[k]);
                for (var feature = 0; feature < decoder.Readout.Columns; feature++)
                {
                    _readouts[(feature * _offsets.Length) + column] = T.CreateTruncating(decoder.Readout[k, feature]);
                }
            }
        }

        var models = decoders.Select(each => each.Filter).OfType<StateModel>();
        _filters = [.. models.Chunk(Lanes).Select(group => new UnscentedFilter<T>(group))];
    }

    private static int Lanes => Vector512<T>.Count;

    /// <summary>How often a decoder's filter has had to start afresh within a trial.</summary>
    public int Recoveries(int decoder) => _filters.Length == 0 ? 0 : _filters[decoder / Lanes].Recoveries[decoder % Lanes];

    /// <summary>Samples × (6 × w), valid until the next call: kinematic k of decoder d is in column k·w + d.</summary>
    public Matrix DecodeAll(LaggedSignal trial)
    {
        var (samples, columns) = (trial.Samples, _offsets.Length);
        if (_estimates.Rows != samples)
        {
            (_signals, _values) = (new T[trial.Signals.Values.Length], new T[samples * columns]);
            _estimates = Matrix.Uninitialised(samples, columns);
        }

        for (var t = 0; t < samples; t++)
        {
            _offsets.CopyTo(_values, t * columns);
        }

        TensorPrimitives.ConvertTruncating<double, T>(trial.Signals.Values, _signals);
        var features = new MatrixView<T>(_signals, samples, trial.Features, trial.Signals.Columns);
        Gemm.MultiplyAdd(features, new(_readouts, trial.Features, columns), _values);

        Array.ForEach(_filters, filter => filter.StartTrial());
        for (var t = 0; t < samples; t++)
        {
            var row = _values.AsSpan(t * columns, columns);
            for (var group = 0; group < _filters.Length; group++)
            {
                _filters[group].Step(row[(group * Lanes)..], _width);
            }

            TensorPrimitives.ConvertTruncating<T, double>(row, _estimates.Row(t));
        }

        return _estimates;
    }

    /// <summary>The estimates of one decoder, samples × 6.</summary>
    public Matrix Decode(LaggedSignal trial, int decoder = 0)
    {
        var (all, own) = (DecodeAll(trial), new Matrix(trial.Samples, Kinematics.Count));
        for (var i = 0; i < own.Values.Length; i++)
        {
            own.Values[i] = all.Values[(i * _width) + decoder];
        }

        return own;
    }
}

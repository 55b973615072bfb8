using System.Numerics;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Trajectory;

/// <summary>
/// Runs decoders side by side on the same trials; all of them have a filter, or none. An estimate depends on the signal up to
/// its own sample, and on no other trial. Not thread-safe.
/// </summary>
public sealed class DecoderBank
{
    private readonly int _width;
    private readonly Matrix _readouts;
    private readonly double[] _offsets;
    private readonly UnscentedFilter[] _filters;
    private Matrix _estimates = new(0, 0);

    public DecoderBank(IReadOnlyList<TrajectoryDecoder> decoders)
    {
        _width = (decoders.Count + Lanes - 1) / Lanes * Lanes;
        _readouts = new(decoders[0].Readout.Columns, Kinematics.Count * _width);
        _offsets = new double[_readouts.Columns];
        foreach (var (index, decoder) in decoders.Index())
        {
            for (var k = 0; k < Kinematics.Count; k++)
            {
                _offsets[(k * _width) + index] = decoder.Offset[k];
                for (var feature = 0; feature < _readouts.Rows; feature++)
                {
                    _readouts[feature, (k * _width) + index] = decoder.Readout[k, feature];
                }
            }
        }

        _filters =
            [.. decoders.Select(each => each.Filter).OfType<StateModel>().Chunk(Lanes).Select(each => new UnscentedFilter(each))];
    }

    private static int Lanes => Vector<double>.Count;

    /// <summary>How often a decoder's filter has had to start afresh within a trial.</summary>
    public int Recoveries(int decoder) => _filters.Length == 0 ? 0 : (int)_filters[decoder / Lanes].Recoveries[decoder % Lanes];

    /// <summary>Samples × (6 × w), valid until the next call: kinematic k of decoder d is in column k·w + d.</summary>
    public Matrix DecodeAll(LaggedSignal trial)
    {
        _estimates = _estimates.Rows == trial.Samples ? _estimates : Matrix.Uninitialised(trial.Samples, _offsets.Length);
        for (var t = 0; t < trial.Samples; t++)
        {
            _offsets.CopyTo(_estimates.Row(t));
        }

        Gemm.MultiplyAdd(trial.View, _readouts.View, _estimates.Values);
        foreach (var (group, filter) in _filters.Index())
        {
            filter.StartTrial();
            for (var t = 0; t < trial.Samples; t++)
            {
                filter.Step(_estimates.Row(t)[(group * Lanes)..], _width);
            }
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

using System.Buffers;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Trajectory;

/// <summary>One trial's signals with their recent past. The lagged copies are overlapping rows, and take no memory.</summary>
/// <param name="Signals">Time × signals. Its first <paramref name="Lags"/> − 1 rows serve as history only.</param>
public sealed record LaggedSignal(Matrix Signals, int Lags)
{
    public int Samples => Signals.Rows - Lags + 1;

    public int Features => Signals.Columns * Lags;

    /// <summary>Samples × features: all signals at the oldest lag first, and at lag 0 last.</summary>
    public MatrixView<double> View => new(Signals.Values, Samples, Features, Signals.Columns);

    /// <summary>Applies <paramref name="projection"/> (signals × channels) to a trial of channels × time.</summary>
    public static LaggedSignal Project(ReadOnlySpan<float> trial, Matrix projection, int lags)
    {
        using var room = MemoryPool<double>.Shared.Rent(trial.Length);
        var values = room.Memory.Span[..trial.Length];
        Vectors.Widen(trial, values);
        var channels = new MatrixView<double>(values, projection.Columns, trial.Length / projection.Columns);
        return new(Matrix.Product(channels.Transposed, projection.View.Transposed), lags);
    }
}

/// <param name="Kinematics">Samples × 6.</param>
public sealed record TrainingTrial(LaggedSignal Features, Matrix Kinematics);

using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Trajectory;

/// <summary>Sums of products about the means, of features X (samples × f) and kinematics Z (samples × 6).</summary>
/// <param name="Transitions">The plain sums of products of consecutive states (zₜ₋₁, zₜ), 8 × 8, over their number.</param>
public sealed record Scatter(double Count, double[] MeanX, double[] MeanZ, Matrix XX, Matrix ZX, Matrix ZZ, Matrix Transitions);

/// <summary>
/// All that the decoders need of their training data, in memory that does not depend on how many samples there are: the
/// recursion XX ← λ·XX + XᵀX of Dayal and MacGregor (1997). Pools, updates and folds are sums and differences of these.
/// </summary>
/// <remarks>
/// Moving both lags of XᵀX on by one drops a trial's first sample and adds one at its end. So only the first row of blocks
/// takes a pass over the samples, and the others follow from the trials' edges.
/// </remarks>
public sealed class CrossProducts(int signals, int lags)
{
    private const int Pair = 2 * Kinematics.Linear;

    private readonly Matrix _firstBlocks = new(signals, signals * lags);
    private readonly Matrix _edges = new(signals * (lags - 1), signals * (lags - 1));

    // Z has a column of ones appended, so that these hold the sums and the count as well.
    private readonly Matrix _zx = new(Kinematics.Count + 1, signals * lags);
    private readonly Matrix _zz = new(Kinematics.Count + 1, Kinematics.Count + 1);
    private readonly Matrix _transitions = new(Pair, Pair);
    private readonly Matrix _pairs = new(1, 1);

    /// <summary>The sums themselves. Those of two sets of trials add up to those of both.</summary>
    public (string Name, Matrix Sum)[] Parts =>
        [("xx", _firstBlocks), ("edges", _edges), ("zx", _zx), ("zz", _zz), ("transitions", _transitions), ("pairs", _pairs)];

    public void Add(TrainingTrial trial)
    {
        var (x, samples) = (trial.Features, trial.Features.Samples);
        ArgumentOutOfRangeException.ThrowIfNotEqual(trial.Kinematics.Rows, samples);
        Gemm.MultiplyAdd(new MatrixView<double>(x.Signals.Values, samples, signals).Transposed, x.View, _firstBlocks.Values);

        var gained = x.Signals.Values.AsSpan(samples * signals, _edges.Rows);
        var dropped = x.Signals.Values.AsSpan(0, _edges.Rows);
        for (var row = 0; row < _edges.Rows; row++)
        {
            Vectors.AddScaled(gained[row], gained, _edges.Row(row));
            Vectors.AddScaled(-dropped[row], dropped, _edges.Row(row));
        }

        var (z, pairs) = (new Matrix(samples, Kinematics.Count + 1), new Matrix(samples - 1, Pair));
        for (var t = 0; t < samples; t++)
        {
            trial.Kinematics.Row(t).CopyTo(z.Row(t));
            z[t, Kinematics.Count] = 1;
            if (t > 0)
            {
                z.Row(t - 1)[..Kinematics.Linear].CopyTo(pairs.Row(t - 1));
                z.Row(t)[..Kinematics.Linear].CopyTo(pairs.Row(t - 1)[Kinematics.Linear..]);
            }
        }

        Gemm.MultiplyAdd(z.View.Transposed, x.View, _zx.Values);
        _zz.AddScaled(1, z.Gram());
        _transitions.AddScaled(1, pairs.Gram());
        _pairs[0, 0] += pairs.Rows;
    }

    public void AddScaled(double factor, CrossProducts other)
    {
        foreach (var (own, added) in Parts.Zip(other.Parts))
        {
            own.Sum.AddScaled(factor, added.Sum);
        }
    }

    /// <summary>Weights all that has been added by <paramref name="factor"/>.</summary>
    public void Scale(double factor) => Array.ForEach(Parts, part => Vectors.Scale(factor, part.Sum.Values));

    /// <param name="spent">An earlier result that is no longer needed, whose XᵀX is overwritten.</param>
    public Scatter Centre(Scatter? spent = null)
    {
        var count = _zz[Kinematics.Count, Kinematics.Count];
        double[] meanX = [.. _zx.Row(Kinematics.Count)], meanZ = [.. _zz.Row(Kinematics.Count)[..Kinematics.Count]];
        Vectors.Scale(1 / count, meanX);
        Vectors.Scale(1 / count, meanZ);
        var xx = AllBlocks(spent?.XX ?? Matrix.Uninitialised(meanX.Length, meanX.Length));
        var (zx, zz) = (_zx.Block(0, 0, meanZ.Length, meanX.Length), _zz.Block(0, 0, meanZ.Length, meanZ.Length));
        xx.AddOuter(-count, meanX, meanX);
        zx.AddOuter(-count, meanZ, meanX);
        zz.AddOuter(-count, meanZ, meanZ);
        return new(count, meanX, meanZ, xx, zx, zz, 1 / _pairs[0, 0] * _transitions);
    }

    private Matrix AllBlocks(Matrix xx)
    {
        _firstBlocks.Values.CopyTo(xx.Values, 0);
        for (var row = signals; row < xx.Rows; row++)
        {
            for (var column = 0; column < signals; column++)
            {
                xx[row, column] = _firstBlocks[column, row];
            }

            Vectors.Combine(1, _edges.Row(row - signals), 1, xx.Row(row - signals)[..^signals], xx.Row(row)[signals..]);
        }

        return xx;
    }
}

using BciPipeline.Common;
using BciPipeline.Numerics.Geometry;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Covariances;

/// <summary>The covariance matrices of some trials, without labels. Never changed once made, so folds can share it.</summary>
public sealed class CovarianceSet
{
    private readonly Lazy<QuadraticForms> _forms;
    private readonly Lazy<Matrix> _tangentVectors;

    /// <summary>Wraps <paramref name="packed"/> (trials × c(c+1)/2, upper triangles row after row) without copying it.</summary>
    public CovarianceSet(Matrix packed)
    {
        (Packed, Channels) = (packed, PackedSymmetric.Size(packed.Columns));
        _forms = new(() => new QuadraticForms(packed));
        _tangentVectors = new(() => Map(Riemann.TangentCoordinates).Packed);
    }

    public Matrix Packed { get; }

    public int Channels { get; }

    public int Count => Packed.Rows;

    /// <summary>Each trial's vector in the tangent space at the identity, computed once.</summary>
    public Matrix TangentVectors => _tangentVectors.Value;

    internal QuadraticForms Forms => _forms.Value;

    public Matrix this[int trial] => PackedSymmetric.Unpack(Packed.Row(trial));

    public static CovarianceSet FromTrials(
        ReadOnlySpan<float> trials, int channels, int samples, CancellationToken cancellation = default) =>
        FromTrials(trials, channels, samples, shrinkage: null, basis: null, cancellation);

    /// <summary>C = X Xᵀ/(T − 1) for each trial X (channels × T samples), after removing each channel's mean.</summary>
    /// <param name="basis">Limits the trials to a band: see <see cref="FrequencyBand.Basis"/>.</param>
    public static CovarianceSet FromTrials(
        ReadOnlySpan<float> trials,
        int channels,
        int samples,
        IShrinkage? shrinkage,
        Matrix? basis,
        CancellationToken cancellation = default)
    {
        if (samples < 2)
        {
            throw new InputException(
                $"A covariance needs at least 2 samples, and a trial has {samples}. Lengthen preprocess.window.");
        }

        var packed = new Matrix(trials.Length / (channels * samples), PackedSymmetric.Length(channels));
        var (signal, products) = (new Matrix(channels, samples), new Matrix(channels, channels));
        for (var trial = 0; trial < packed.Rows; trial++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var channel = 0; channel < channels; channel++)
            {
                var row = signal.Row(channel);
                Vectors.Widen(trials.Slice(((trial * channels) + channel) * samples, samples), row);
                Vectors.Centre(row);
            }

            var band = basis is null ? signal : signal * basis;
            Gemm.Multiply(band.View, band.View.Transposed, products.Values);
            if (!double.IsFinite(products.Trace()))
            {
                throw new InputException(
                    $"Trial {trial + 1} holds a sample that is not a number. Repair or leave out its recording.");
            }

            PackedSymmetric.Pack(products, packed.Row(trial));
            Vectors.Scale(1.0 / (samples - 1), packed.Row(trial));
            PackedSymmetric.Shrink(packed.Row(trial), shrinkage?.Intensity(band, products) ?? 0);
        }

        return new CovarianceSet(packed);
    }

    /// <summary>The arithmetic mean.</summary>
    public Matrix Mean() => PackedSymmetric.Unpack(Packed.TransposeTimes([.. Enumerable.Repeat(1.0 / Count, Count)]));

    public CovarianceSet Select(ReadOnlySpan<int> trials) => new(Packed.SelectRows(trials));

    /// <summary>The set with each matrix replaced by a symmetric one of the same size.</summary>
    /// <param name="function">It may overwrite its argument, and must not keep it.</param>
    public CovarianceSet Map(Func<Matrix, Matrix> function)
    {
        var (mapped, room) = (Matrix.Uninitialised(Count, Packed.Columns), Matrix.Uninitialised(Channels, Channels));
        for (var trial = 0; trial < Count; trial++)
        {
            PackedSymmetric.Pack(function(PackedSymmetric.Unpack(Packed.Row(trial), room)), mapped.Row(trial));
        }

        return new CovarianceSet(mapped);
    }
}

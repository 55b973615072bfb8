using BciPipeline.Decoding.Covariances;
using BciPipeline.Numerics.Geometry;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Streaming;

/// <summary>How covariances are averaged into a reference.</summary>
public enum ReferenceMean
{
    Arithmetic,
    Riemannian,
}

/// <summary>The windows that a decoder takes: <paramref name="Length"/> samples, every <paramref name="Hop"/>.</summary>
/// <param name="Hop">Null if each trial is one window.</param>
public sealed record Windowing(int Channels, int Length, int? Hop)
{
    /// <summary>The values in a window, which is stored channel after channel.</summary>
    public int Size => Channels * Length;

    /// <summary>The samples from one window to the next, and so the time that a decision may take.</summary>
    public int Step => Hop ?? Length;

    /// <summary>The windows that fit into a signal of this many samples.</summary>
    public int Count(int samples) => samples < Length ? 0 : ((samples - Length) / Step) + 1;

    /// <summary>Copies one window out of a trial (channels × samples).</summary>
    public void Cut(ReadOnlySpan<float> trial, int index, Span<float> window)
    {
        var samples = trial.Length / Channels;
        for (var channel = 0; channel < Channels; channel++)
        {
            trial.Slice((channel * samples) + (index * Step), Length).CopyTo(window[(channel * Length)..]);
        }
    }

    /// <summary>
    /// X Xᵀ for a sliding window (Wimpff et al. 2024), and the sample covariance for a whole trial (Wu et al. 2020).
    /// </summary>
    /// <param name="scratch">Room for <see cref="Size"/> values.</param>
    public Matrix Covariance(ReadOnlySpan<float> window, Span<double> scratch)
    {
        if (Hop is null)
        {
            return CovarianceSet.FromTrials(window, Channels, Length)[0];
        }

        Vectors.Widen(window, scratch);
        var signal = new MatrixView<double>(scratch, Channels, Length);
        return Matrix.Product(signal, signal.Transposed);
    }

    /// <summary>For each trial, the mean of its windows' covariances.</summary>
    public CovarianceSet TrialMeans(ReadOnlySpan<float> trials, int samples, ReferenceMean mean, CancellationToken cancellation)
    {
        var means = new Matrix(trials.Length / (Channels * samples), PackedSymmetric.Length(Channels));
        var (window, scratch, covariances) = (new float[Size], new double[Size], new Matrix[Count(samples)]);
        for (var trial = 0; trial < means.Rows; trial++)
        {
            cancellation.ThrowIfCancellationRequested();
            var sum = new Matrix(Channels, Channels);
            for (var index = 0; index < covariances.Length; index++)
            {
                Cut(trials.Slice(trial * Channels * samples, Channels * samples), index, window);
                sum.AddScaled(1.0 / covariances.Length, covariances[index] = Covariance(window, scratch));
            }

            var isRiemannian = mean == ReferenceMean.Riemannian && covariances.Length > 1 && sum.Trace() > 0;
            PackedSymmetric.Pack(isRiemannian ? Riemann.Mean(covariances, cancellation) : sum, means.Row(trial));
        }

        return new(means);
    }
}

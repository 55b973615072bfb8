using System.Numerics.Tensors;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Streaming;

/// <summary>Brings a user's windows to what a source model expects: X ← W X, with W fixed or following the stream.</summary>
public abstract class WindowAligner
{
    /// <summary>Leaves the channels unmixed, and only changes their unit.</summary>
    public static WindowAligner Scaling(float factor) => new Scaled(factor);

    public static WindowAligner Fixed(Matrix whitener) => new Whitened(whitener);

    /// <summary>Whitens by the <see cref="RunningReference"/> of the sound windows so far, the newest included.</summary>
    public static WindowAligner Online(Windowing windowing, ReferenceMean mean) => new Running(windowing, mean);

    /// <summary>Takes note of the newest window. Call it once for each, before <see cref="Apply"/>.</summary>
    public virtual void Observe(StreamAccess window)
    {
    }

    /// <summary>Aligns channels × samples, of any length, by what is known now.</summary>
    public abstract void Apply(ReadOnlySpan<float> signal, Span<float> aligned);

    private sealed class Scaled(float factor) : WindowAligner
    {
        public override void Apply(ReadOnlySpan<float> signal, Span<float> aligned) =>
            TensorPrimitives.Multiply(signal, factor, aligned);
    }

    private class Whitened(Matrix whitener) : WindowAligner
    {
        private double[] _signal = [], _product = [];

        protected Matrix Whitener { get; set; } = whitener;

        // In double precision, because whitening a short window cancels several digits.
        public override void Apply(ReadOnlySpan<float> signal, Span<float> aligned)
        {
            if (_signal.Length != signal.Length)
            {
                (_signal, _product) = (new double[signal.Length], new double[signal.Length]);
            }

            Vectors.Widen(signal, _signal);
            Gemm.Multiply(Whitener.View, new MatrixView<double>(_signal, Whitener.Rows, signal.Length / Whitener.Rows), _product);
            TensorPrimitives.ConvertTruncating<double, float>(_product, aligned);
        }
    }

    private sealed class Running(Windowing windowing, ReferenceMean mean) : Whitened(new(windowing.Channels, windowing.Channels))
    {
        private readonly double[] _scratch = new double[windowing.Size];
        private readonly RunningReference _sound = new(windowing.Channels, mean);

        /// <summary>
        /// Until a sound window comes, each is aligned by those with the same faults, so that a user whose electrode is dead
        /// from the start is still decoded. None of them enters the real reference.
        /// </summary>
        private readonly Dictionary<SignalFaults, RunningReference> _provisional = [];

        public override void Observe(StreamAccess window)
        {
            if (!window.IsSound && _sound.Count > 0)
            {
                return;
            }

            var reference = window.IsSound
                ? _sound
                : _provisional.GetValueOrDefault(window.Faults) ?? (_provisional[window.Faults] = new(windowing.Channels, mean));
            reference.Add(windowing.Covariance(window.Samples, _scratch));
            Whitener = reference.Whitener;
        }
    }
}

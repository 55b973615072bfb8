using System.Runtime.Intrinsics;
using BciPipeline.Numerics.Kernels;

namespace BciPipeline.Networks.Kernels;

/// <summary>
/// The multiply-adds of every layer, with vectors along time. Unlike <see cref="Gemm"/> they read their operands in place:
/// with so few maps, packing would cost as much as the product. No destination may overlap an operand.
/// </summary>
internal abstract class Products
{
    /// <summary>The kernels for this processor's widest vectors.</summary>
    public static Products Widest { get; } =
        Vector512.IsHardwareAccelerated ? new Products<Lanes512<float>>()
        : Vector256.IsHardwareAccelerated ? new Products<Lanes256<float>>()
        : new Products<Lanes128<float>>();

    /// <summary>destination[m, t] = Σ_j weights[m, j] · row_j[t].</summary>
    public abstract void Mix(MatrixView<float> weights, ReadOnlySpan<float> signal, RowSet rows, Span<float> destination);

    /// <summary>sums[m, j] += Σ_t gradient[m, t] · row_j[t]: the gradient of <see cref="Mix"/>'s weights.</summary>
    public abstract void AddDots(ReadOnlySpan<float> gradient, ReadOnlySpan<float> signal, RowSet rows, Span<float> sums);

    /// <summary>destination[t] = offset + Σ_k taps[k] · signal[t + k]. The signal needs a vector of room after that.</summary>
    public abstract void Filter(ReadOnlySpan<float> taps, float offset, ReadOnlySpan<float> signal, Span<float> destination);

    /// <summary>sums[k] += Σ_t gradient[t] · signal[start + t + k]: the gradient of <see cref="Filter"/>'s taps.</summary>
    public abstract void AddLags(PaddedRow gradient, PaddedRow signal, int start, Span<float> sums);
}

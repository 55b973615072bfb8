using System.Buffers;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Numerics.Geometry;

/// <summary>
/// The Hessian at I of half the mean squared distance to matrices Vᵀ diag(λ) V: H(X) = mean Vᵀ (K ∘ V X Vᵀ) V, where
/// K_ab = t·coth t and t = ½ log(λ_a/λ_b). It only chooses the direction of a step, so single precision serves.
/// </summary>
internal sealed class MeanHessian(int count, int size) : IDisposable
{
    /// <summary>Arrays over 4 MB are rare, so they are not kept for the next mean.</summary>
    private static readonly ArrayPool<float> Pool = ArrayPool<float>.Create(1 << 20, Environment.ProcessorCount);

    /// <summary>V, Vᵀ and K of each matrix, and then room for the four that a product needs.</summary>
    private readonly float[] _terms = Pool.Rent(checked(((3 * count) + 4) * size * size));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(int index, Matrix vectors, ReadOnlySpan<double> logarithms)
    {
        Span<float> rows = Term(index, 0), columns = Term(index, 1), curvatures = Term(index, 2);
        Span<double> values = stackalloc double[size];
        for (var a = 0; a < size; a++)
        {
            values[a] = Math.Exp(logarithms[a]);
            var vector = vectors.Row(a);
            for (var b = 0; b < vector.Length; b++)
            {
                rows[(a * size) + b] = columns[(b * size) + a] = (float)vector[b];
            }

            for (var b = 0; b <= a; b++)
            {
                var t = (logarithms[a] - logarithms[b]) / 2;
                var curvature = Math.Abs(t) < 1e-5 ? 1 : t * (values[a] + values[b]) / (values[a] - values[b]);
                curvatures[(a * size) + b] = curvatures[(b * size) + a] = (float)curvature;
            }
        }
    }

    /// <summary>
    /// An X with ‖H(X) − <paramref name="gradient"/>‖_F under <paramref name="tolerance"/>, by conjugate gradients.
    /// </summary>
    public Matrix Solve(Matrix gradient, double tolerance)
    {
        var (solution, residual, direction) = (new Matrix(size, size), gradient.Clone(), gradient.Clone());
        var (norm, image) = (residual.FrobeniusNorm(), Matrix.Uninitialised(size, size));
        for (var iteration = 0; iteration < 30 && norm > tolerance; iteration++)
        {
            Apply(direction, image);
            var (length, previous) = (norm * norm / Vectors.Dot(direction.Values, image.Values), norm);
            solution.AddScaled(length, direction);
            residual.AddScaled(-length, image);
            norm = residual.FrobeniusNorm();
            Vectors.Scale(norm * norm / (previous * previous), direction.Values);
            direction.AddScaled(1, residual);
        }

        return solution;
    }

    public void Dispose() => Pool.Return(_terms);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(Matrix direction, Matrix image)
    {
        Span<float> x = Term(count, 0), half = Term(count, 1), rotated = Term(count, 2), sum = Term(count, 3);
        var share = 1.0 / count;
        for (var i = 0; i < x.Length; i++)
        {
            (x[i], sum[i]) = ((float)(share * direction.Values[i]), 0);
        }

        for (var i = 0; i < count; i++)
        {
            Gemm.Multiply(View(Term(i, 0)), View(x), half);
            Gemm.Multiply(View(half), View(Term(i, 1)), rotated);
            TensorPrimitives.Multiply(rotated, Term(i, 2), rotated);
            Gemm.Multiply(View(Term(i, 1)), View(rotated), half);
            Gemm.MultiplyAdd(View(half), View(Term(i, 0)), sum);
        }

        Vectors.Widen(sum, image.Values);
    }

    private Span<float> Term(int index, int part) => _terms.AsSpan(((3 * index) + part) * size * size, size * size);

    private MatrixView<float> View(ReadOnlySpan<float> values) => new(values, size, size);
}

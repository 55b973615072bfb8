using BciPipeline.Decoding.Classifiers;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Spatial;

/// <summary>
/// MEKT's eigenproblem G v = μ F v, of size 2d, with G = diag(0.01·S_b, S_t), F = F₀ + D Dᵀ and
/// F₀ = diag(0.01·S_w, 0.1·X_tᵀ L X_t) + 20·[I, −I; −I, 2I] + 0.001·I. No matrix of that size is formed. G and D are combinations
/// of the m rows of Z (the source's class means and the target's trials), so one solve Y = Z F₀⁻¹ leaves problems of size m.
/// </summary>
internal sealed class MektProblem
{
    private const int Dimensions = 10;
    private const int Neighbours = 10;
    private const double ScatterWeight = 0.01, GraphWeight = 0.1, Coupling = 20, Ridge = 0.001;

    private readonly int[] _counts;

    /// <summary>Z Yᵀ; the P of G = Zᵀ Pᵀ P Z; each domain's trials times its half of Y; and the target's half of Y.</summary>
    private readonly Matrix _inner, _scatterRoot, _sourceImages, _targetImages, _targetHalf;

    public MektProblem(LabelledFeatures source, Matrix target, CancellationToken cancellation)
    {
        var (classes, d, m) = (source.Classes, target.Columns, source.Classes + target.Rows);
        _counts = [.. Enumerable.Range(0, classes).Select(k => source.Labels.Count(k))];
        var (z, within) = (new Matrix(m, 2 * d), source.Features.Clone());
        foreach (var (trial, label) in source.Labels.Index())
        {
            Vectors.AddScaled(1.0 / _counts[label], within.Row(trial), z.Row(label));
        }

        foreach (var (trial, label) in source.Labels.Index())
        {
            Vectors.AddScaled(-1, z.Row(label)[..d], within.Row(trial));
        }

        for (var trial = 0; trial < target.Rows; trial++)
        {
            target.Row(trial).CopyTo(z.Row(classes + trial)[d..]);
        }

        var (sourceTerm, targetTerm) = (ScatterWeight * within, GraphWeight * (Laplacian(target) * target));
        var y = ConjugateGradients.Solve(ApplyF0, z, cancellation);
        _inner = z.TimesTranspose(y);
        _targetHalf = y.SelectColumns([.. Enumerable.Range(d, d)]);
        _sourceImages = Matrix.Product(source.Features.View, Half(y, 0).Transposed);
        _targetImages = target.TimesTranspose(_targetHalf);
        _scatterRoot = ScatterRoot(target.Rows);

        Matrix ApplyF0(Matrix v)
        {
            var result = new Matrix(m, 2 * d);
            for (var i = 0; i < m; i++)
            {
                Vectors.Combine(Coupling + Ridge, v.Row(i)[..d], -Coupling, v.Row(i)[d..], result.Row(i));
                Vectors.Combine(-Coupling, v.Row(i)[..d], (2 * Coupling) + Ridge, v.Row(i)[d..], result.Row(i)[d..]);
            }

            var sourceSide = Matrix.Product(within.View, Half(v, 0).Transposed);
            var targetSide = Matrix.Product(target.View, Half(v, 1).Transposed);
            Gemm.MultiplyAdd(sourceSide.View.Transposed, sourceTerm.View, result.Values, 2 * d);
            Gemm.MultiplyAdd(targetSide.View.Transposed, targetTerm.View, result.Values.AsSpan(d), 2 * d);
            return result;
        }
    }

    /// <summary>
    /// The features of both domains, and B (features × d), for the target's <paramref name="guesses"/>; −1 is no guess.
    /// </summary>
    public (Matrix Source, Matrix Target, Matrix Projection) Solve(int[] guesses)
    {
        // Dᵀ = Q Z, and by Woodbury's identity Z F⁻¹ = T Y.
        var (classes, m) = (_counts.Length, _inner.Rows);
        var q = new Matrix(classes, m);
        for (var k = 0; k < classes; k++)
        {
            q[k, k] = (double)_counts[k] / _counts.Sum();
            for (var trial = 0; trial < guesses.Length; trial++)
            {
                q[k, classes + trial] = guesses[trial] == k ? -1.0 / guesses.Length : 0;
            }
        }

        var correction = Cholesky.Of(q.Congruence(_inner) + Matrix.Identity(classes)).Solve(q);
        var t = Matrix.Identity(m) - (_inner.TimesTranspose(q) * correction);
        var eigen = SymmetricEigen.Of(_scatterRoot.Congruence(t * _inner));
        var kept = Math.Min(Dimensions, eigen.Rank);
        var mixture = eigen.Vectors.SelectRows([.. Enumerable.Range(m - kept, kept)]) * _scatterRoot * t;
        return (_sourceImages.TimesTranspose(mixture), _targetImages.TimesTranspose(mixture), mixture * _targetHalf);
    }

    private static MatrixView<double> Half(Matrix v, int half) =>
        new(v.Values.AsSpan(half * v.Columns / 2), v.Rows, v.Columns / 2, v.Columns);

    /// <summary>Of the graph that joins each trial to its nearest, with weights exp(−‖x_i − x_j‖²/2).</summary>
    private static Matrix Laplacian(Matrix trials)
    {
        var (gram, laplacian) = (trials.TimesTranspose(trials), new Matrix(trials.Rows, trials.Rows));
        double Distance(int i, int j) => gram[i, i] + gram[j, j] - (2 * gram[i, j]);
        for (var i = 0; i < trials.Rows; i++)
        {
            foreach (var j in Enumerable.Range(0, trials.Rows).Where(j => j != i).OrderBy(j => Distance(i, j)).Take(Neighbours))
            {
                laplacian[i, j] = laplacian[j, i] = -Math.Exp(-Distance(i, j) / 2);
            }
        }

        for (var i = 0; i < trials.Rows; i++)
        {
            laplacian[i, i] = -laplacian.Row(i).ToArray().Sum();
        }

        return laplacian;
    }

    /// <summary>Centres the class means and the target's trials, each with its weight in G.</summary>
    private Matrix ScatterRoot(int trials)
    {
        var classes = _counts.Length;
        var root = Matrix.Identity(classes + trials);
        for (var i = 0; i < root.Rows; i++)
        {
            for (var j = 0; j < root.Rows; j++)
            {
                root[i, j] -= (i < classes) != (j < classes)
                    ? 0 : j < classes ? (double)_counts[j] / _counts.Sum()
                    : 1.0 / trials;
            }

            Vectors.Scale(i < classes ? Math.Sqrt(ScatterWeight * _counts[i]) : 1, root.Row(i));
        }

        return root;
    }
}

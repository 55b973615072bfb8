using System.Runtime.CompilerServices;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Trajectory;

/// <summary>A partial least squares regression. The first a rows of both matrices are the model with a components.</summary>
/// <param name="Weights">R, components × features. The scores X Rᵀ of the centred training data are orthonormal.</param>
/// <param name="Loadings">Q, components × 6: the inner products of those scores with the kinematics.</param>
public sealed record PlsModel(Matrix Weights, Matrix Loadings)
{
    public int Components => Weights.Rows;

    /// <summary>Qᵀ R, 6 × features.</summary>
    public Matrix Coefficients() => Loadings.TransposeTimes(Weights);
}

/// <summary>
/// Partial least squares from cross-products alone. Features keep their scale, and kinematics count as if of unit variance.
/// XᵀX is neither deflated nor inverted, so it may be singular; a fit ends early once nothing is left to explain.
/// </summary>
public abstract class PlsAlgorithm
{
    private const double Negligible = 1e-12;

    /// <summary>The improved kernel algorithm 2 of Dayal and MacGregor (1997), whose result is that of NIPALS.</summary>
    public static PlsAlgorithm Kernel { get; } = new KernelPls();

    /// <summary>
    /// De Jong (1993). It equals the kernel algorithm for one component and at full rank, and is near it between.
    /// </summary>
    public static PlsAlgorithm Simpls { get; } = new SimplsPls();

    public PlsModel Fit(Scatter scatter, int components) => Fit(scatter, [scatter.ZX], components)[0];

    /// <summary>A model for each of several ZᵀX. They advance in step, so that one pass over XᵀX serves them all.</summary>
    public PlsModel[] Fit(Scatter scatter, IReadOnlyList<Matrix> alternatives, int components)
    {
        var fits = alternatives.Select(zx => new Progress(zx, scatter.ZZ)).ToList();
        var (active, floor) = (fits.ToList(), Negligible * scatter.XX.Trace() / scatter.XX.Rows);
        for (var a = 0; a < Math.Min(components, scatter.XX.Rows); a++)
        {
            active.RemoveAll(fit => fit.IsExhausted);
            var weights = new Matrix(active.Count, scatter.XX.Rows);
            for (var i = 0; i < active.Count; i++)
            {
                var left = active[i].Remainder;
                left.TransposeTimes(SymmetricEigen.Of(left.TimesTranspose(left)).Vectors.Row(left.Rows - 1))
                    .CopyTo(weights.Row(i));
                Refine(active[i], weights.Row(i));
            }

            var products = active.Count == 1 ? SymmetricProduct(scatter.XX, weights.Values) : weights * scatter.XX;
            for (var i = 0; i < active.Count; i++)
            {
                Accept(active[i], [.. weights.Row(i)], [.. products.Row(i)], floor);
            }
        }

        return [.. fits.Select(fit => fit.Model())];
    }

    /// <summary>Turns the leading singular vector of the remainder into weights for the undeflated features.</summary>
    private protected abstract void Refine(Progress fit, Span<double> weights);

    /// <summary>Takes a new component out of the remainder.</summary>
    /// <param name="loadings">XᵀX times the weights.</param>
    private protected abstract void Deflate(Progress fit, double[] weights, double[] loadings);

    private void Accept(Progress fit, double[] weights, double[] loadings, double floor)
    {
        var energy = Vectors.Dot(weights, loadings);
        if (!(energy > floor * Vectors.Dot(weights, weights)))
        {
            Array.Clear(fit.Remainder.Values);
            return;
        }

        Vectors.Scale(1 / Math.Sqrt(energy), weights);
        Vectors.Scale(1 / Math.Sqrt(energy), loadings);
        fit.Weights.Add(weights);
        Deflate(fit, weights, loadings);
    }

    /// <summary>xᵀA from the lower triangle alone: fetching A from memory is what takes the time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Matrix SymmetricProduct(Matrix a, ReadOnlySpan<double> x)
    {
        var product = new double[x.Length];
        for (var i = 0; i < x.Length; i++)
        {
            product[i] = Vectors.Dot(a.Row(i)[..(i + 1)], x);
            Vectors.AddScaled(x[i], a.Row(i)[..i], product);
        }

        return new(1, x.Length, product);
    }

    private protected sealed class Progress
    {
        private readonly Matrix _zx;
        private readonly double _floor;

        public Progress(Matrix zx, Matrix zz)
        {
            (_zx, Remainder) = (zx, zx.Clone());
            for (var k = 0; k < zx.Rows; k++)
            {
                Vectors.Scale(zz[k, k] > Negligible * zz.Trace() ? 1 / Math.Sqrt(zz[k, k]) : 0, Remainder.Row(k));
            }

            _floor = Negligible * Remainder.FrobeniusNorm();
        }

        /// <summary>What the components so far leave of the scaled ZᵀX.</summary>
        public Matrix Remainder { get; }

        public List<double[]> Weights { get; } = [];

        /// <summary>The vector along which each component was deflated.</summary>
        public List<double[]> Directions { get; } = [];

        public bool IsExhausted => !(Remainder.FrobeniusNorm() > _floor);

        public PlsModel Model()
        {
            var weights = new Matrix(Weights.Count, _zx.Columns);
            for (var a = 0; a < weights.Rows; a++)
            {
                Weights[a].CopyTo(weights.Row(a));
            }

            return new(weights, weights.TimesTranspose(_zx));
        }
    }

    /// <summary>r = w − Σ (pⱼᵀw)·rⱼ, and S ← S − (S r) pᵀ.</summary>
    private sealed class KernelPls : PlsAlgorithm
    {
        private protected override void Refine(Progress fit, Span<double> weights)
        {
            for (var j = 0; j < fit.Weights.Count; j++)
            {
                Vectors.AddScaled(-Vectors.Dot(fit.Directions[j], weights), fit.Weights[j], weights);
            }
        }

        private protected override void Deflate(Progress fit, double[] weights, double[] loadings)
        {
            fit.Directions.Add(loadings);
            fit.Remainder.AddOuter(-1, fit.Remainder.Times(weights), loadings);
        }
    }

    /// <summary>r = w, and S ← S − (S v) vᵀ, where v is p made orthonormal to the earlier ones.</summary>
    private sealed class SimplsPls : PlsAlgorithm
    {
        // In exact arithmetic this changes nothing; it keeps rounding from bringing earlier components back.
        private protected override void Refine(Progress fit, Span<double> weights) => Orthogonalise(fit, weights);

        private protected override void Deflate(Progress fit, double[] weights, double[] loadings)
        {
            Orthogonalise(fit, loadings);
            Orthogonalise(fit, loadings);
            Vectors.Scale(1 / Vectors.Norm(loadings), loadings);
            fit.Directions.Add(loadings);
            fit.Remainder.AddOuter(-1, fit.Remainder.Times(loadings), loadings);
        }

        private static void Orthogonalise(Progress fit, Span<double> vector)
        {
            foreach (var earlier in fit.Directions)
            {
                Vectors.AddScaled(-Vectors.Dot(earlier, vector), earlier, vector);
            }
        }
    }
}

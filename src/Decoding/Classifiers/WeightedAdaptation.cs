using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Classifiers;

/// <summary>
/// Weighted adaptation regularisation (Wu 2017) with a linear kernel, solved in the primal. For K classes,
/// (Σ e_i x_i x_iᵀ + 10·(K g gᵀ + Σ_k g_k g_kᵀ) + 0.1·I) w = Σ e_i y_i x_i over the labelled trials, with y = ±1 for one class
/// against the rest. The weights e balance the classes within each domain. g is the source's mean less the target's, and g_k
/// the same for class k, where a test trial counts by its guessed class.
/// </summary>
internal sealed class WeightedAdaptation(double targetWeight) : IClassifier
{
    public const double Ridge = 0.1;
    public const double DiscrepancyWeight = 10;

    public IDecisionRule Fit(TransductiveAccess access)
    {
        var (source, calibration) = (access.Labelled.Source.ByClass, access.Labelled.Calibration.ByClass);
        var guesses = Guesses(access);
        return Solve(source, calibration, [.. calibration.Select((known, k) => known.Pool(Moments.Of(access.Test, guesses, k)))]);
    }

    /// <summary>The classifier's own earlier classes for the test trials, or at its first budget those of CLDA.</summary>
    public static int[] Guesses(TransductiveAccess access) =>
        access.Guesses ?? Decisions.Classes(new Lda(withSource: true).Fit(access.Labelled).LogOdds(access.Test));

    public LinearRule Solve(Moments[] source, Moments[] calibration, Moments[] target)
    {
        var (classes, d) = (source.Length, source[0].Mean.Length);
        var (system, classSums) = (new Matrix(d, d), new Matrix(classes, d));
        AddDomain(system, classSums, 1, source);
        AddDomain(system, classSums, targetWeight, calibration);
        AddDiscrepancy(
            system, DiscrepancyWeight * classes, source.Aggregate((a, b) => a.Pool(b)), target.Aggregate((a, b) => a.Pool(b)));
        for (var k = 0; k < classes; k++)
        {
            AddDiscrepancy(system, DiscrepancyWeight, source[k], target[k]);
        }

        system.AddToDiagonal(Ridge);

        // Class k's score less class 0's stands for the log-odds; its right-hand side is twice the difference of their sums.
        var (cholesky, weights) = (Cholesky.Of(system), new Matrix(classes - 1, d));
        for (var k = 1; k < classes; k++)
        {
            Vectors.AddScaled(-1, classSums.Row(0), classSums.Row(k));
            Vectors.AddScaled(2, cholesky.Solve(classSums.Row(k)), weights.Row(k - 1));
        }

        return new LinearRule(weights, new double[classes - 1]);
    }

    private static void AddDiscrepancy(Matrix system, double weight, Moments source, Moments target)
    {
        var gap = source.Mean.ToArray();
        Vectors.AddScaled(-1, target.Mean, gap);
        system.AddOuter(source.Count > 0 ? weight : 0, gap, gap);
    }

    /// <summary>Adds a domain in which every class weighs as much as its first does.</summary>
    private static void AddDomain(Matrix system, Matrix classSums, double weight, Moments[] domain)
    {
        var mass = weight * (domain.FirstOrDefault(moments => moments.Count > 0)?.Count ?? 0);
        for (var k = 0; k < domain.Length; k++)
        {
            system.AddScaled(mass / Math.Max(1, domain[k].Count), domain[k].Scatter);
            system.AddOuter(mass, domain[k].Mean, domain[k].Mean);
            Vectors.AddScaled(mass, domain[k].Mean, classSums.Row(k));
        }
    }
}

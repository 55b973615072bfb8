using BciPipeline.Numerics.Statistics;

namespace BciPipeline.Stages.Evaluate.Summaries;

public enum PairedTest
{
    T,
    Wilcoxon,
}

public enum Correction
{
    Holm,
    Fdr,
    None,
}

/// <summary>A method's scores against a reference's, over the subjects that have both.</summary>
/// <param name="EffectSize">Cohen's d_z.</param>
public sealed record Comparison(double Mean, double Reference, Estimate Difference, double EffectSize, double P)
{
    public double AdjustedP { get; init; } = P;

    public bool IsSignificant => AdjustedP < Testing.Alpha;

    /// <summary>The gain as a share of the reference, which is what papers call the improvement.</summary>
    public double Improvement => (Mean - Reference) / Math.Abs(Reference);
}

/// <summary>How methods are compared. The subject is the unit: repeats and budgets of one subject are not independent.</summary>
public sealed record Testing(PairedTest Test, Alternative Alternative, Correction Correction)
{
    public const double Alpha = 0.05;

    public string Description =>
        (Alternative == Alternative.TwoSided ? "two-sided " : "one-sided ")
        + (Test == PairedTest.T ? "paired t-test" : "Wilcoxon signed-rank test")
        + Correction switch
        {
            Correction.Holm => " over subjects, with Holm's correction",
            Correction.Fdr => " over subjects, with the false discovery rate controlled (Benjamini–Hochberg)",
            _ => " over subjects, uncorrected",
        };

    /// <summary>Compares values by subject, where NaN is a missing one.</summary>
    public Comparison Compare(double[] values, double[] reference)
    {
        var (x, y, pairs) = (new double[values.Length], new double[values.Length], 0);
        for (var subject = 0; subject < values.Length; subject++)
        {
            (x[pairs], y[pairs]) = (values[subject], reference[subject]);
            pairs += double.IsNaN(values[subject] + reference[subject]) ? 0 : 1;
        }

        (x, y) = (x[..pairs], y[..pairs]);
        var test = Test == PairedTest.T ? Paired.TTest(x, y, Alternative) : Paired.Wilcoxon(x, y, Alternative);
        return new(
            Descriptive.Mean(x), Descriptive.Mean(y), Estimate.Of(Paired.Differences(x, y)), Paired.EffectSize(x, y), test.P);
    }

    /// <summary>The comparisons, with their p-values adjusted as one family. A null is no test.</summary>
    public Comparison?[] Adjust(IReadOnlyList<Comparison?> family)
    {
        var p = new double[family.Count];
        for (var i = 0; i < p.Length; i++)
        {
            p[i] = family[i]?.P ?? double.NaN;
        }

        p = Correction switch
        {
            Correction.Holm => MultipleTesting.Holm(p),
            Correction.Fdr => MultipleTesting.BenjaminiHochberg(p),
            _ => p,
        };
        return [.. family.Select((comparison, i) => comparison is null ? null : comparison with { AdjustedP = p[i] })];
    }
}

using BciPipeline.Decoding.Alignment;
using BciPipeline.Decoding.Covariances;

namespace BciPipeline.Decoding.Transfer;

/// <summary>One target and its source. The only labels of the target in it are those of the draws.</summary>
/// <param name="Target">Aligned under transductive access; otherwise as recorded.</param>
/// <param name="Budgets">The numbers of labelled target trials, ascending.</param>
public sealed record Fold(SourceDomain Source, CovarianceSet Target, IReadOnlyList<Draw> Draws, IReadOnlyList<int> Budgets)
{
    public Access Access { get; init; } = Access.Transductive;

    /// <summary>
    /// Under labelled access, the target's alignment for each of the <see cref="Calibrations"/>, if it is aligned.
    /// </summary>
    public IReadOnlyList<Whitener>? References { get; init; }

    /// <summary>Each draw cut to each budget above 0, by repeat and then by budget.</summary>
    public static IEnumerable<(int Repeat, Draw Draw)> Calibrations(IEnumerable<Draw> draws, IEnumerable<int> budgets) =>
        draws.SelectMany((draw, repeat) => budgets.Where(budget => budget > 0).Select(budget => (repeat, draw.First(budget))));

    /// <summary>Fits <see cref="References"/>, each to its labelled trials alone.</summary>
    public static IReadOnlyList<Whitener> FitReferences(
        IAligner aligner, CovarianceSet target, IEnumerable<Draw> draws, IEnumerable<int> budgets, CancellationToken cancellation)
    {
        // Draws of consecutive trials often coincide.
        Dictionary<string, Whitener> fitted = [];
        return [.. Calibrations(draws, budgets).Select(calibration =>
        {
            var key = string.Join(' ', calibration.Draw.Trials);
            return fitted.GetValueOrDefault(key)
                ?? (fitted[key] = aligner.Fit(target.Select(calibration.Draw.Trials), cancellation));
        })];
    }
}

/// <summary>What one head said of the trials that one repeat left to test at one budget.</summary>
/// <param name="Trials">The tested trials, ascending.</param>
/// <param name="LogOdds">Trials × (classes − 1), each against class 0.</param>
public sealed record Predictions(string Head, int Budget, int Repeat, int[] Trials, float[] LogOdds);

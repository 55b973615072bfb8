using BciPipeline.Decoding.Covariances;

namespace BciPipeline.Decoding.Transfer;

/// <summary>The labelled trials that a fold learns from, each subject aligned alone, and the total of their class sums.</summary>
public sealed record SourceDomain(IReadOnlyList<LabelledCovariances> Subjects, ClassSums Sums);

/// <summary>One target and its source. The only labels of the target in it are those of the draws.</summary>
/// <param name="Budgets">The numbers of labelled target trials, ascending.</param>
public sealed record Fold(SourceDomain Source, CovarianceSet Target, IReadOnlyList<Draw> Draws, IReadOnlyList<int> Budgets);

/// <summary>What one classifier said of the trials that one repeat left to test at one budget.</summary>
/// <param name="Trials">The tested trials, ascending.</param>
/// <param name="LogOdds">Trials × (classes − 1), each against class 0.</param>
public sealed record Predictions(string Classifier, int Budget, int Repeat, int[] Trials, float[] LogOdds);

using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Classifiers;

/// <summary>Each class has a binary rule against the rest; its score less class 0's stands for its log-odds.</summary>
internal sealed record OneAgainstRestRule(IDecisionRule[] Scores) : IDecisionRule
{
    public Matrix LogOdds(Matrix features)
    {
        var first = Scores[0].LogOdds(features);
        return Matrix.Beside([.. Scores.Skip(1).Select(rule => rule.LogOdds(features) - first)]);
    }
}

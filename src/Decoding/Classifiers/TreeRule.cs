using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Classifiers;

/// <summary>The log-odds of two classes as an offset plus the leaves that a trial reaches.</summary>
internal sealed record TreeRule(double Offset, Tree[] Trees) : IDecisionRule
{
    public Matrix LogOdds(Matrix features) =>
        new(
            features.Rows,
            1,
            [.. Enumerable.Range(0, features.Rows).Select(i => Offset + Trees.Sum(tree => tree.Leaf(features.Row(i))))]);
}

/// <summary>
/// Node i sends a trial left if its feature is at most the threshold. A negative child is the complement of a leaf.
/// </summary>
internal sealed record Tree(int[] Features, float[] Thresholds, int[] Left, int[] Right, double[] Leaves)
{
    public double Leaf(ReadOnlySpan<double> trial)
    {
        var node = Features.Length > 0 ? 0 : ~0;
        while (node >= 0)
        {
            node = (float)trial[Features[node]] <= Thresholds[node] ? Left[node] : Right[node];
        }

        return Leaves[~node];
    }
}

using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Classifiers;

/// <summary>Log-odds W x + b, with one row of <paramref name="Weights"/> and one offset for each class after the first.</summary>
public sealed record LinearRule(Matrix Weights, double[] Offsets) : IDecisionRule
{
    public Matrix LogOdds(Matrix features)
    {
        var logOdds = new Matrix(features.Rows, Offsets.Length);
        for (var trial = 0; trial < features.Rows; trial++)
        {
            for (var k = 0; k < Offsets.Length; k++)
            {
                logOdds[trial, k] = Vectors.Dot(features.Row(trial), Weights.Row(k)) + Offsets[k];
            }
        }

        return logOdds;
    }
}

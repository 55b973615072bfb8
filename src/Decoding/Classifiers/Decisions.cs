using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Classifiers;

public static class Decisions
{
    /// <summary>The likeliest class of each trial, from its log-odds against class 0. A tie goes to the lower class.</summary>
    public static int[] Classes(Matrix logOdds)
    {
        var classes = new int[logOdds.Rows];
        for (var trial = 0; trial < classes.Length; trial++)
        {
            var best = 0.0;
            for (var k = 0; k < logOdds.Columns; k++)
            {
                if (logOdds[trial, k] > best)
                {
                    (best, classes[trial]) = (logOdds[trial, k], k + 1);
                }
            }
        }

        return classes;
    }
}

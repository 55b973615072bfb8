using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Spatial;

/// <summary>
/// The unit vectors w at both ends of the spectrum of Σ_k w = λ (Σ_j Σ_j) w (Ramoser et al. 2000). Two classes pose one such
/// problem; more pose one per class, against the rest (Dornhege et al. 2004).
/// </summary>
public static class CommonSpatialPatterns
{
    /// <summary>For each set of packed class covariances, its filters as rows. Solving several sets together is faster.</summary>
    public static Matrix[] Fit(IReadOnlyList<Matrix> classCovariances, int perEnd)
    {
        var (pencils, classes) = (new List<Pencil>(), classCovariances[0].Rows);
        var problems = classes == 2 ? 1 : classes;
        double[] ones = [.. Enumerable.Repeat(1.0, classes)];
        foreach (var covariances in classCovariances)
        {
            var total = covariances.TransposeTimes(ones);
            for (var k = 0; k < problems; k++)
            {
                pencils.Add(new Pencil(covariances.Row(k).ToArray(), total));
            }
        }

        return [.. GeneralizedEigen.Extremes([.. pencils], perEnd).Chunk(problems).Select(Matrix.Stack)];
    }
}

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
        var problems = classCovariances[0].Rows == 2 ? 1 : classCovariances[0].Rows;
        var pencils = classCovariances.SelectMany(terms => Enumerable.Range(0, problems).Select(k => new Pencil(terms, k)));
        return [.. GeneralizedEigen.Extremes([.. pencils], perEnd).Chunk(problems).Select(Matrix.Stack)];
    }
}

using BciPipeline.Common;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Sources;

/// <summary>The sources of a head, with their atlas.</summary>
/// <param name="Labels">The region of each source; empty for one that is in none.</param>
public sealed record Cortex(IReadOnlyList<Point> Sources, IReadOnlyList<string> Labels)
{
    /// <summary>The names of the regions, in the order of their signals.</summary>
    public IReadOnlyList<string> Regions { get; } =
        [.. Labels.Where(label => label != "").Distinct().Order(NaturalOrder.Instance)];

    /// <summary>The mean over each region of the rows of (3 × sources) × anything, for x, y and z apart.</summary>
    public Matrix RegionMeans(Matrix perSource)
    {
        var (means, members) = (new Matrix(3 * Regions.Count, perSource.Columns), Labels.Index().ToLookup(each => each.Item));
        foreach (var (region, name) in Regions.Index())
        {
            var (size, share) = (3 * means.Columns, 1.0 / members[name].Count());
            foreach (var (source, _) in members[name])
            {
                Vectors.AddScaled(share, perSource.Values.AsSpan(source * size, size), means.Values.AsSpan(region * size));
            }
        }

        return means;
    }
}

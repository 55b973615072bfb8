using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Montages;

/// <summary>Changes of reference, as matrices of new × old channels. Every row sums to zero.</summary>
public static class References
{
    /// <summary>Each channel minus the mean of all: I − 11ᵀ/c, of rank c − 1.</summary>
    public static Matrix CommonAverage(int channels)
    {
        int[] all = [.. Enumerable.Range(0, channels)];
        return Differences(channels, all, _ => all);
    }

    /// <summary>Each channel minus the mean of its neighbours (Hjorth 1975), which at the rim lie to one side.</summary>
    public static Matrix Laplacian(Montage montage) =>
        Differences(montage.Names.Count, [.. Enumerable.Range(0, montage.Names.Count)], montage.Neighbours);

    /// <summary>The Laplacian of the given channels only, each of which must have neighbours on all sides.</summary>
    public static Matrix Laplacian(Montage montage, IReadOnlyList<int> centres) =>
        Differences(montage.Names.Count, centres, montage.Surrounding);

    private static Matrix Differences(int channels, IReadOnlyList<int> centres, Func<int, int[]> referenceOf)
    {
        var weights = new Matrix(centres.Count, channels);
        for (var row = 0; row < centres.Count; row++)
        {
            var reference = referenceOf(centres[row]);
            foreach (var channel in reference)
            {
                weights[row, centres[row]] += 1.0 / reference.Length;
                weights[row, channel] -= 1.0 / reference.Length;
            }
        }

        return weights;
    }
}

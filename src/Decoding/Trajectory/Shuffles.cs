using BciPipeline.Numerics;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Trajectory;

/// <summary>
/// Chance models learn from trials whose kinematics were swapped. Of all the cross-products, that changes ZᵀX alone.
/// </summary>
public static class Shuffles
{
    /// <summary>The plain ZᵀX of each shuffle in turn, (count × 6) × features. The trials must be of one length.</summary>
    public static Matrix Products(IReadOnlyList<TrainingTrial> trials, int count, RandomStream random)
    {
        var orders = Enumerable.Range(0, count).Select(_ => random.Permutation(trials.Count)).ToList();
        var kinematics = trials.Select(trial => trial.Kinematics.Transposed()).ToList();
        var products = new Matrix(count * Kinematics.Count, trials[0].Features.Features);
        var swapped = new Matrix(products.Rows, trials[0].Features.Samples);
        foreach (var (index, trial) in trials.Index())
        {
            foreach (var (shuffle, order) in orders.Index())
            {
                kinematics[order[index]].Values.CopyTo(swapped.Values, shuffle * Kinematics.Count * swapped.Columns);
            }

            Gemm.MultiplyAdd(swapped.View, trial.Features.View, products.Values);
        }

        return products;
    }

    /// <summary>Each shuffle's ZᵀX about the means of <paramref name="scatter"/>, which sums the same trials.</summary>
    public static Matrix[] Centre(Matrix products, Scatter scatter) =>
    [
        .. Enumerable.Range(0, products.Rows / Kinematics.Count).Select(shuffle =>
        {
            var zx = products.Block(shuffle * Kinematics.Count, 0, Kinematics.Count, products.Columns);
            zx.AddOuter(-scatter.Count, scatter.MeanZ, scatter.MeanX);
            return zx;
        }),
    ];
}

using BciPipeline.Numerics;

namespace BciPipeline.Decoding.Selection;

/// <summary>
/// The mutual information of each feature with the class, as filter-bank CSP ranks them (Ang et al. 2008), over the source and
/// the labelled target trials. It is estimated as for normal distributions, ½·(ln σ² − Σ_k p_k ln σ_k²), not with Parzen windows.
/// </summary>
internal sealed class MutualInformation : ISelector
{
    public double[] Weigh(LabelledAccess access, RandomStream random)
    {
        var trials = access.Pooled();
        var columns = trials.Features.Transposed();
        var classes = trials.Labels.Index().GroupBy(trial => trial.Item, trial => trial.Index).ToList();
        return [.. Enumerable.Range(0, columns.Rows).Select(j =>
        {
            var total = Variance(columns.Row(j).ToArray());
            double Explained(IEnumerable<int> members) =>
                -Math.Log((Variance([.. members.Select(i => columns[j, i])]) / total) + 1e-12);
            return total > 0 ? classes.Sum(members => members.Count() * Explained(members)) / (2 * columns.Columns) : 0;
        })];
    }

    private static double Variance(double[] values)
    {
        Numerics.Kernels.Vectors.Centre(values);
        return Numerics.Kernels.Vectors.Dot(values, values) / values.Length;
    }
}

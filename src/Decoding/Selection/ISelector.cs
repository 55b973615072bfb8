using BciPipeline.Numerics;

namespace BciPipeline.Decoding.Selection;

/// <summary>Rates features, so that the best can be kept.</summary>
public interface ISelector
{
    /// <summary>A weight for each feature; more is better.</summary>
    double[] Weigh(LabelledAccess access, RandomStream random);

    /// <summary>The <paramref name="count"/> features of greatest weight, ascending. A tie goes to the lower index.</summary>
    int[] Choose(LabelledAccess access, int count, RandomStream random) =>
        [.. Weigh(access, random).Index().OrderByDescending(weight => weight.Item)
            .Take(count).Select(weight => weight.Index).Order()];
}

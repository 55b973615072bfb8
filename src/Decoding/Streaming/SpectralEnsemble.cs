using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Streaming;

/// <summary>
/// T-TIME's ensemble of two-class decoders (Li et al. 2024). For as many windows as it has members, it averages their
/// probabilities. Then it weights their ±1 votes by the leading eigenvector of the votes' covariance so far, which estimates
/// each member's accuracy without labels. The weighted share of the votes stands for the probability.
/// </summary>
public sealed class SpectralEnsemble(IReadOnlyList<IStreamDecoder> members) : IStreamDecoder
{
    /// <summary>Keeps the log-odds of a unanimous vote finite.</summary>
    private const double LeastProbability = 1e-6;

    private readonly double[] _votes = new double[members.Count], _sums = new double[members.Count];
    private readonly Matrix _products = new(members.Count, members.Count);
    private int _count;

    public void Decode(StreamAccess window, Span<float> logOdds)
    {
        var probability = 0.0;
        for (var m = 0; m < members.Count; m++)
        {
            members[m].Decode(window, logOdds);
            _votes[m] = logOdds[0] > 0 ? 1 : -1;
            probability += 1 / (1 + Math.Exp(-logOdds[0])) / members.Count;
        }

        if (window.IsSound)
        {
            _count++;
            _products.AddOuter(1, _votes, _votes);
            Numerics.Kernels.Vectors.AddScaled(1, _votes, _sums);
        }

        if (_count > members.Count)
        {
            var weights = Weights();
            probability = 0.5 + (0.5 * Numerics.Kernels.Vectors.Dot(weights, _votes) / weights.Sum(Math.Abs));
        }

        probability = Math.Clamp(probability, LeastProbability, 1 - LeastProbability);
        logOdds[0] = (float)Math.Log(probability / (1 - probability));
    }

    /// <summary>With a positive sum; all equal while no member has changed its vote.</summary>
    private double[] Weights()
    {
        // n² times the covariance: whole numbers, so that zero is exact.
        var scatter = _count * _products;
        scatter.AddOuter(-1, _sums, _sums);
        if (scatter.Trace() == 0)
        {
            return [.. _votes.Select(_ => 1.0)];
        }

        var leading = SymmetricEigen.Of(scatter).Vectors.Row(members.Count - 1).ToArray();
        return leading.Sum() < 0 ? Array.ConvertAll(leading, weight => -weight) : leading;
    }
}

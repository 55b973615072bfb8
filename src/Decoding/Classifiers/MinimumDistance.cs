using BciPipeline.Numerics.Geometry;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Classifiers;

/// <summary>
/// Minimum distance to the Riemannian class means (Barachant et al. 2012), on packed covariances. With labelled target trials, a
/// source mean moves along the geodesic towards theirs, by their share of the class's trials.
/// </summary>
internal sealed class MinimumDistance : IInductiveClassifier
{
    /// <summary>Every draw of a fold shares the source's means, unless its filter changes the source.</summary>
    private (LabelledFeatures Trials, Matrix?[] Means)? _source;

    public IDecisionRule Fit(LabelledAccess access)
    {
        if (_source?.Trials != access.Source)
        {
            _source = (access.Source, Means(access.Source, access.Cancellation));
        }

        var means = _source.Value.Means.Zip(Means(access.Calibration, access.Cancellation)).Select((pair, k) =>
        {
            var (source, target) = (access.Source.Labels.Count(k), access.Calibration.Labels.Count(k));
            return pair is ({ } from, { } to)
                ? Riemann.Geodesic(from, to, (double)target / (source + target))
                : (pair.First ?? pair.Second)!;
        });
        return new NearestMeanRule([.. means]);
    }

    private static Matrix?[] Means(LabelledFeatures trials, CancellationToken cancellation)
    {
        var members = trials.Labels.Index().ToLookup(trial => trial.Item, trial => trial.Index);
        return [.. Enumerable.Range(0, trials.Classes).Select(k => members.Contains(k)
            ? Riemann.Mean([.. members[k].Select(trial => PackedSymmetric.Unpack(trials.Features.Row(trial)))], cancellation)
            : null)];
    }
}

/// <summary>The log-odds of class k are δ²(C, M_0) − δ²(C, M_k).</summary>
public sealed record NearestMeanRule(Matrix[] Means) : IDecisionRule
{
    public Matrix LogOdds(Matrix features)
    {
        var whiteners = Array.ConvertAll(Means, mean => SymmetricEigen.Of(mean).RangePower(-0.5));
        var logOdds = new Matrix(features.Rows, Means.Length - 1);
        for (var trial = 0; trial < features.Rows; trial++)
        {
            var covariance = PackedSymmetric.Unpack(features.Row(trial));
            var squares = Array.ConvertAll(whiteners, w => Math.Pow(Riemann.DistanceFromIdentity(w.Congruence(covariance)), 2));
            for (var k = 1; k < squares.Length; k++)
            {
                logOdds[trial, k - 1] = squares[0] - squares[k];
            }
        }

        return logOdds;
    }
}

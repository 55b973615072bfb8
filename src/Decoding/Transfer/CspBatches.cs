using BciPipeline.Decoding.Classifiers;
using BciPipeline.Decoding.Covariances;
using BciPipeline.Decoding.Spatial;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Transfer;

/// <summary>
/// The fast way through a fold's calibrations for the CSP family: eight at a time, with features in single precision.
/// </summary>
internal sealed class CspBatches(Fold fold, WeightedCsp csp)
{
    private readonly SourceDomain _source = fold.Source;

    public void Run(HeadRunner heads)
    {
        foreach (var batch in Calibrations().Chunk(LogVarianceBatch.Capacity))
        {
            var filters = csp.Filters([.. batch.Select(item => item.ClassCovariances)]);

            // Aligning the filters gives the same powers as aligning every trial.
            using var target = new LogVarianceBatch(
                [fold.Target], [.. batch.Zip(filters, (item, rows) => item.Whitener is null ? rows : rows * item.Whitener)]);

            // The source's features are most of the work, and some classifiers never ask for them.
            var source = new Lazy<LogVarianceBatch>(() => new LogVarianceBatch(_source.Sets, filters));
            var moments = new Moments[]?[_source.Classes];
            foreach (var (lane, item) in batch.Index())
            {
                Moments MomentsOf(int label) => (moments[label] ??= source.Value.MomentsOf(_source.Labels, label))[lane];
                var features = new LabelledFeatures(
                    () => source.Value.Features(lane), _source.Labels, _source.Classes, MomentsOf);
                heads.Run(item.Repeat, item.Draw, features, target.Features(lane));
            }

            if (source.IsValueCreated)
            {
                source.Value.Dispose();
            }
        }
    }

    /// <summary>The class covariances stay valid for one batch, after which their memory is used again.</summary>
    private IEnumerable<(int Repeat, Draw Draw, Matrix? Whitener, Matrix ClassCovariances)> Calibrations()
    {
        var buffers = new Matrix?[LogVarianceBatch.Capacity];
        var (sums, summedRepeat) = (ClassSums.Empty(_source.Classes, fold.Target.Channels), 0);
        foreach (var (index, (repeat, draw)) in Fold.Calibrations(fold.Draws, fold.Budgets).Index())
        {
            // The budgets of a repeat are nested, so its sums only grow.
            if (repeat != summedRepeat)
            {
                Array.Clear(sums.Sums.Values);
                Array.Clear(sums.Counts);
                summedRepeat = repeat;
            }

            for (var added = sums.Counts.Sum(); added < draw.Trials.Length; added++)
            {
                sums.Add(fold.Target.Packed.Row(draw.Trials[added]), draw.Labels[added]);
            }

            var (reference, covariances) = (fold.References?[index], buffers[index % buffers.Length] ??= sums.Sums.Clone());
            var aligned = reference is null ? sums : sums with { Sums = reference.Apply(new CovarianceSet(sums.Sums)).Packed };
            csp.ClassCovariances(_source.Sums, aligned, covariances);
            yield return (repeat, draw, reference?.Matrix, covariances);
        }
    }
}

using BciPipeline.Decoding.Alignment;
using BciPipeline.Decoding.Covariances;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Stages.Align;
using BciPipeline.Stages.Train;

namespace BciPipeline.Stages.Adapt.Commands;

/// <summary>A domain's trials in the form in which a command gets them. It has no way to their labels.</summary>
/// <param name="Whitener">
/// Fitted to all of the domain's trials; null if there is no alignment, or the access forbids that.
/// </param>
internal sealed record CommandDomain(Domain Domain, CommandInput Input, Unit<CovarianceSet> Covariances, Unit<Whitener>? Whitener)
{
    public IEnumerable<Unit> Units =>
        new Unit?[] { Input == CommandInput.Trials ? Domain.Subject.Trials : Covariances, Whitener }.OfType<Unit>();

    public static CommandDomain Plan(WorkGraph graph, Domain domain, Settings settings, bool align)
    {
        var covariances = AlignStage.Covariances(graph, domain, settings, band: null);
        var whitener = align ? AlignStage.Whitener(graph, covariances, settings) : null;
        return new(domain, settings.Get(CommandSettings.Input), covariances, whitener);
    }

    /// <summary>
    /// W X or W C W for each of <paramref name="trials"/>, with the domain's own W unless a reference is given.
    /// </summary>
    public IEnumerable<Matrix> Read(UnitContext context, IEnumerable<int> trials, Whitener? reference = null)
    {
        var whitener = (reference ?? (Whitener is null ? null : context.Read(Whitener)))?.Matrix;
        return Input == CommandInput.Trials
            ? trials.Select(Samples).Select(samples => whitener is null ? samples : whitener * samples)
            : trials.Select(trial => context.Read(Covariances)[trial]).Select(each => whitener?.Congruence(each) ?? each);

        Matrix Samples(int trial)
        {
            var all = context.Read(Domain.Subject.Trials);
            var samples = new Matrix(all.Channels.Count, all.Samples);
            Vectors.Widen(all[Domain.Trials[trial]], samples.Values);
            return samples;
        }
    }
}

using BciPipeline.Decoding.Alignment;
using BciPipeline.Decoding.Covariances;
using BciPipeline.Decoding.Transfer;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Train;

namespace BciPipeline.Stages.Adapt;

/// <summary>The units from which a <see cref="Fold"/> is read. The target's labels are not among them.</summary>
internal sealed record FoldInputs(
    SourceModel Source, Unit<CovarianceSet> Target, Unit<Draw[]>? Draws, Unit<Whitener[]>? References, int Classes)
{
    public IEnumerable<Unit> Units => new Unit?[] { Target, Draws, References }.OfType<Unit>().Concat(Source.Units);

    public Fold Read(UnitContext context)
    {
        var (target, settings) = (context.Read(Target), context.Settings);
        var draws = Draws is null ? [] : context.Read(Draws);
        return new(Source.Read(context, Classes, target.Channels), target, draws, settings.Get(AdaptSettings.Labelled))
        {
            Access = settings.Get(AdaptSettings.Access),
            References = References is null ? null : context.Read(References),
        };
    }
}

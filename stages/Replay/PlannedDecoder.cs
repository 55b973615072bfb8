using BciPipeline.Decoding.Alignment;
using BciPipeline.Decoding.Streaming;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Networks;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Align;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Studies;
using BciPipeline.Stages.Train;

namespace BciPipeline.Stages.Replay;

/// <summary>
/// The units from which one repeat of a method starts its decoder: networks or prototypes, and perhaps a whitener.
/// </summary>
/// <param name="Networks">Several if they are an ensemble.</param>
/// <param name="Whitener">Null unless it was fitted on calibration data.</param>
internal sealed record PlannedDecoder(
    IReadOnlyList<Unit<Network>> Networks, Unit<Prototypes>? Prototypes, Unit<Whitener>? Whitener)
{
    public IEnumerable<Unit> Units => Networks.Concat<Unit?>([Prototypes, Whitener]).OfType<Unit>();

    public static PlannedDecoder Plan(
        SignalMethod method, string fold, IReadOnlyList<LabelledTrials> sources, TargetAccess target, int repeat)
    {
        var whitener = target is UnlabelledTarget calibration ? WindowAlignment.Whitener(method, calibration.Trials) : null;
        if (method.Design is not null)
        {
            var members = method.Settings.Get(AdaptationSettings.Ensemble);
            if (members > 1 && method.Classes > 2)
            {
                throw method.Settings.Error(AdaptationSettings.Ensemble,
                    $"T-TIME's ensemble weighs votes between two classes, and there are {method.Classes}. Set "
                    + $"{AdaptationSettings.Ensemble} to 1.");
            }

            var draws = Enumerable.Range(repeat * members, members);
            return new([.. draws.Select(draw => NetworkAdaptation.Plan(method, fold, sources, target, draw))], null, whitener);
        }

        var prototypes = PrototypeTraining.Source(method, fold, sources);
        return target is LabelledTarget labelled && method.Settings.Get(TrainSettings.Split) != Split.WithinSubject
            ? new([], PrototypeTraining.Adjusted(method, prototypes, labelled.Calibration), whitener)
            : new([], prototypes, whitener);
    }

    public DecoderModel Read(UnitContext context) => new(
        [.. Networks.Select(context.Read)],
        Prototypes is null ? null : context.Read(Prototypes),
        Whitener is null ? null : context.Read(Whitener));
}

/// <summary>What a decoder starts from. Starting one changes none of it.</summary>
public sealed record DecoderModel(IReadOnlyList<Network> Networks, Prototypes? Prototypes, Whitener? Whitener)
{
    /// <param name="seed">Decides T-TIME's dropout.</param>
    public IStreamDecoder Start(Settings settings, Windowing windowing, long seed)
    {
        WindowAligner Aligner() => WindowAlignment.Aligner(settings, windowing, Whitener);
        if (Prototypes is not null)
        {
            return new AlignedDecoder(windowing, Aligner(), Prototypes.Decoder(windowing));
        }

        var members = Networks.Select((network, i) => NetworkDecoder.Start(network, settings, windowing, Aligner(), seed + i))
            .ToList();
        return members is [var only] ? only : new SpectralEnsemble(members);
    }
}

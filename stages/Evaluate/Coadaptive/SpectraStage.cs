using BciPipeline.Decoding.Coadaptive;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Replay;

namespace BciPipeline.Stages.Evaluate.Coadaptive;

/// <summary>The spectra of a session's local Laplacians, for the ERD/ERS maps and for feature stability.</summary>
internal static class SpectraStage
{
    private static readonly ArtifactKind<Spectra> Kind = new(StageNames.Evaluate, "spectra", 1, Read);

    private static readonly Setting<double> ReferenceStart = new(
        "evaluate.erd.reference.start", ValueKind.Number(-60, 0), -3,
        "Where the maps' reference starts, in seconds from imagery.");

    private static readonly Setting<double> ReferenceEnd = new(
        "evaluate.erd.reference.end", ValueKind.Number(-60, 0), -1, "Where the maps' reference ends, in seconds from imagery.");

    private static readonly Setting<double> Resolution =
        new("evaluate.erd.resolution", ValueKind.Number(0.125, 4), 1, "The hertz between the rows of the maps.");

    private static readonly Setting<int> StabilityChannels = new(
        "evaluate.stability.channels", ValueKind.Integer(1), 15,
        "How many channels, those nearest to feature.power.channels, give spectral features.");

    public static IReadOnlyList<Setting> Keys { get; } = [ReferenceStart, ReferenceEnd, Resolution, StabilityChannels];

    public static Unit<Spectra> OfRecording(WorkGraph graph, SubjectSession session)
    {
        Setting[] read =
        [
            .. Keys, .. PreprocessSettings.OfChain,
            BandPowerSettings.Centres, BandPowerSettings.Laplacian, BandPowerSettings.Bands,
        ];
        return session.Add(graph, Kind, read, [session.Labels], context =>
        {
            var layout = session.LayoutIn(context);
            var signals = new RunSignals(context.Read(session.Subject.Recordings), context.Settings);
            var analysis = Start(context.Settings, layout.Timeline, layout.Own(context.Read(session.Labels)));
            for (var run = 0; run < layout.Runs.Count; run++)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                analysis.Add(layout.Signal(signals, run));
                analysis.EndRun();
            }

            Write(context.Output, analysis.Finish());
        }, readsSignal: true);
    }

    public static Unit<Spectra> OfClosedLoop(WorkGraph graph, Unit<PlayedSession> played) => graph.Add(
        Kind, played.Name, Settings.None, [played], context => Write(context.Output, context.Read(played).ReadSpectra()));

    /// <exception cref="Common.InputException">The reference is empty.</exception>
    public static (double Start, double End) Reference(Settings settings) =>
        settings.Get(ReferenceStart) < settings.Get(ReferenceEnd)
        ? (settings.Get(ReferenceStart), settings.Get(ReferenceEnd))
        : throw settings.Error(ReferenceEnd, $"{ReferenceEnd} must lie after {ReferenceStart}.");

    /// <summary>The maps cover 8 to 36 Hz, and whatever more the decoder's bands do.</summary>
    public static SpectralAnalysis Start(Settings settings, Timeline timeline, int[] labels)
    {
        var (montage, centres) = (BandPowerSettings.MontageOf(settings), BandPowerSettings.CentresOf(settings));
        var (bands, step) = (BandPowerSettings.BandsOf(settings), settings.Get(Resolution));
        var low = Math.Min(8, bands.Min(band => band.Low));
        var high = Math.Max(36, bands.Max(band => band.High));
        var frequencies = Enumerable.Range(0, 1 + (int)((high - low) / step)).Select(k => low + (k * step));
        var nearest = Enumerable.Range(0, montage.Names.Count).OrderBy(channel =>
            Math.Round(centres.Min(centre => montage.Positions[centre].AngleTo(montage.Positions[channel])), 6));
        return new(
            timeline, labels, BandPowerSettings.Derivations(settings),
            new([.. nearest.Take(settings.Get(StabilityChannels))], Reference(settings),
                [.. frequencies.Where(f => f < timeline.Rate / 2)]));
    }

    public static void Write(ArtifactWriter output, Spectra spectra)
    {
        output.WriteMatrix("fisher", spectra.Fisher);
        output.WriteArray<double>("times", spectra.Times);
        output.WriteArray<double>("frequencies", spectra.Frequencies);
        output.WriteMatrix("changes", spectra.Changes);
    }

    public static Spectra Read(Artifact artifact) => new(
        artifact.ReadMatrix("fisher"), artifact.ReadArray<double>("times").Values,
        artifact.ReadArray<double>("frequencies").Values, artifact.ReadMatrix("changes"));
}

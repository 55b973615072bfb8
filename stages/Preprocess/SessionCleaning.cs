using BciPipeline.Common;
using BciPipeline.Datasets.Channels;
using BciPipeline.Decoding.Artifacts;
using BciPipeline.Decoding.Montages;
using BciPipeline.Decoding.Sources;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Numerics.Signal;
using BciPipeline.Stages.Ingest;
using static BciPipeline.Stages.Preprocess.CleaningSettings;

namespace BciPipeline.Stages.Preprocess;

/// <summary>One session's causal chain: notch, resampling, high-pass, SGEYESUB, common average, HEAR.</summary>
internal sealed class SessionCleaning
{
    private const double ToleratedShare = 0.05;

    private readonly string _subject;
    private readonly IReadOnlyList<(int Index, Run Run)> _runs;
    private readonly Settings _settings;
    private readonly List<string> _eeg, _eog;
    private readonly Baseline _baseline;

    /// <exception cref="InputException">The session lacks the electrode positions that the settings need.</exception>
    public SessionCleaning(string subject, IReadOnlyList<(int Index, Run Run)> runs, Settings settings)
    {
        (_subject, _runs, _settings) = (subject, runs, settings);
        var shared = runs[0].Run.Channels
            .Where(channel => runs.All(each => each.Run.Channels.Any(other => other.Name == channel.Name))).ToList();
        var chosen = shared.FindAll(
            channel => settings.GetOr(PreprocessSettings.Channels, []).Any(name => ChannelNames.Same(name, channel.Name)));
        var eeg = chosen.Count > 0 ? chosen : shared.FindAll(channel => channel.IsEeg);
        _eeg = eeg.Count >= 2
            ? eeg.ConvertAll(channel => channel.Name)
            : throw Refusal("cleaning needs two EEG channels that all runs have.");
        _eog = [.. shared.Where(channel => channel.IsEog && Uses(Eyes)).Select(channel => channel.Name).Except(_eeg)];

        List<(int Index, Run Run)> filtered =
            [.. runs.Select(each => (each.Index, each.Run.After(new(Filtering(each.Run), each.Run.Rate))))];
        Cleaned =
            [.. filtered.Select(each => (each.Index, each.Run with { Channels = [.. each.Run.Channels.Take(_eeg.Count)] }))];
        _baseline = Baseline.Find(subject, filtered, settings);
        Positions = Uses(Pops) ? Place(eeg) : [];
    }

    /// <summary>The headers of the runs that <see cref="Write"/> leaves.</summary>
    public IReadOnlyList<(int Index, Run Run)> Cleaned { get; }

    public IReadOnlyList<Point> Positions { get; }

    private double CleanRate => _settings.GetOr(Rate, _runs[0].Run.Rate);

    /// <exception cref="InputException">The session lacks eye runs, or has them too late for a live system.</exception>
    public void CheckBaseline(WorkGraph graph, bool isLive)
    {
        var lacking = EyeLabels.Where(kind => _baseline.Pieces.All(piece => piece.Task != kind.Task))
            .SelectMany(kind => _settings.GetOr(Events, Settings.Defaults).Get(kind.Labels)).ToList();
        if (Uses(Eyes) && lacking.Count > 0)
        {
            throw Refusal($"SGEYESUB needs eye runs, and no event {string.Join(" or ", lacking)} starts a trial with all its "
                + $"samples. Set ingest.keep-events to true and name the events in {Events}, or set {Eyes} to none.");
        }

        if (Uses(Pops) && !_baseline.HasEyeTrials)
        {
            graph.Notice(
                "There are no eye runs, so HEAR takes the first minute of a session to be free of artifacts, "
                + "and starts after it.",
                _subject);
        }
        else if ((Uses(Eyes) || Uses(Pops)) && Cleaned.Any(each => each.Run.Cues.Any(cue => PrecedesBaseline(each, cue))))
        {
            const string Late = "the cleaning learns from eye trials that were recorded after a cue, which no live system can.";
            if (isLive)
            {
                throw Refusal($"{Late} Leave that run out with ingest.runs, or remove preprocess.clean.");
            }

            graph.Notice(Late, _subject);
        }
    }

    public void Write(UnitContext context, Recordings recordings)
    {
        var readers = _runs.Select(each => each.Run).DistinctBy(run => run.Rate)
            .ToDictionary(run => run.Rate, run => new RunSignals(recordings, Filtering(run)));
        SignalBlock Filtered(int run) => readers[recordings.Runs[run].Rate].Preprocessed(run);

        var pieces = _baseline.Read(Filtered);
        var mixer = new ChannelMixer(SpatialCorrection(pieces));
        var (hear, counts) =
            (Uses(Pops) ? new Hear(pieces.ConvertAll(mixer.Apply), Positions, CleanRate) : null, default(HearCounts));
        foreach (var (index, run) in Cleaned)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var signal = mixer.Apply(Filtered(index));
            foreach (var (stretch, start) in run.Stored())
            {
                var skipped = Math.Clamp(FirstRepaired(index) - start, 0, stretch.Samples);
                counts += hear?.Apply(signal.Slice(start + skipped, stretch.Samples - skipped)) ?? default;
            }

            using var file = context.Output.CreateArray<float>(Recordings.SignalName(index), signal.Channels, signal.Samples);
            for (var channel = 0; channel < signal.Channels; channel++)
            {
                file.Write((long)channel * signal.Samples, signal[channel]);
            }
        }

        if (counts.Unrepairable > ToleratedShare * counts.Samples)
        {
            context.Output.Notice(
                $"In session {_baseline.Session}, HEAR found artifacts in {100.0 * counts.Artifacts / counts.Samples:F0}% "
                + $"of the samples, and in {100.0 * counts.Unrepairable / counts.Samples:F0}% they hit too many "
                + "electrodes to be repaired.");
        }
    }

    /// <summary>A first minute may hold trials, whose repair must not depend on the rest of that minute.</summary>
    private int FirstRepaired(int run) =>
        _baseline.HasEyeTrials || run > _baseline.End.Run ? 0 : run == _baseline.End.Run ? _baseline.End.Sample : int.MaxValue;

    private bool PrecedesBaseline((int Index, Run Run) own, Cue cue) =>
        own.Run.Locate(cue.Onset, seconds: 1) is var (start, _) && (own.Index, start).CompareTo(_baseline.End) < 0;

    private bool Uses(Setting<string> step) => _settings.GetOr(step, None) != None;

    private SubjectException Refusal(string problem) => new(_subject, $"{_subject}, session {_runs[0].Run.Session}: {problem}");

    /// <summary>
    /// The settings of the ordinary chain that comes first. A recording too slow to hold the mains needs no notch.
    /// </summary>
    private Settings Filtering(Run run) => Settings.Defaults
        .With(PreprocessSettings.Channels, [.. _eeg, .. _eog])
        .With(PreprocessSettings.Notch, _settings.GetOr(Notch, run.Rate) is var mains && mains < run.Rate / 2 ? [mains] : [])
        .With(PreprocessSettings.Rate, CleanRate)
        .With(PreprocessSettings.BandLow, _settings.GetOr(HighPass, UsualHighPass))
        .With(PreprocessSettings.Filter, FilterKind.Butterworth)
        .With(PreprocessSettings.Order, 1);

    private List<Point> Place(List<RunChannel> eeg) => eeg.TrueForAll(channel => channel.Position is not null)
        ? eeg.ConvertAll(channel => Electrodes.PlaceOf(channel)!.Value)
        : eeg.ConvertAll(channel => SphericalHead.Electrode(channel.Name) ?? throw Refusal(
            $"HEAR needs to know where channel '{channel.Name}' is, which has no measured position and no name "
            + $"of the 10-05 system. Leave it out of {PreprocessSettings.Channels}, or set {Pops} to none."));

    /// <summary>EEG × (EEG and EOG).</summary>
    private Matrix SpatialCorrection(List<SignalBlock> pieces)
    {
        var channels = _eeg.Count + _eog.Count;
        var correction = Matrix.Identity(channels);
        if (Uses(Eyes))
        {
            // Fewer than three EOG channels cannot make both derivations, so the EEG must stand in.
            int[] nearEyes = [.. _eog.Count >= 3 ? Enumerable.Range(_eeg.Count, _eog.Count) : Enumerable.Range(0, channels)];
            List<EyeTrial> trials = [.. _baseline.Pieces.Zip(pieces, (piece, signal) => new EyeTrial(piece.Task!.Value, signal))];
            try
            {
                correction = Sgeyesub.Fit(EyeSamples.Label(trials, nearEyes, CleanRate));
            }
            catch (InputException error)
            {
                throw Refusal($"the eye run cannot calibrate SGEYESUB, because {error.Message} Check ingest.eog, "
                    + $"ingest.unit and {Events}.");
            }
        }

        correction = correction.Block(0, 0, _eeg.Count, channels);
        return _settings.Get(PreprocessSettings.Reference) == Reference.Average
            ? References.CommonAverage(_eeg.Count) * correction
            : correction;
    }
}

using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Decoding.Streaming;
using BciPipeline.Stages.Evaluate;
using BciPipeline.Stages.Feature;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Replay;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Models;

/// <summary>The keys of <see cref="ReplaySettings.OfPlayback"/>, where there is no manifest.</summary>
/// <param name="Mode">By default continuous, unless the model decodes whole trials.</param>
public sealed record Playback(ReplayMode? Mode, int? Chunk = null, Pace Pace = Pace.Fast);

/// <summary>A new user's recordings, played in turn to an exported model as the replay stage plays a target's.</summary>
public sealed class NewStream
{
    private static readonly (SignalFaults Fault, string Name)[] FaultNames =
        [(SignalFaults.Missing, "missing"), (SignalFaults.DeadChannel, "dead_channel"), (SignalFaults.Settling, "settling")];

    private readonly ExportedModel _model;
    private readonly Windowing _windowing;
    private readonly StreamPlayer _player;
    private readonly List<(NewRecording Recording, StreamStretch Stretch)> _stretches;

    internal NewStream(ExportedModel model, IReadOnlyList<NewRecording> recordings, TrialLayout layout, Playback playback)
    {
        var settings = model.Settings.With(ReplaySettings.Mode, playback.Mode!.Value).With(ReplaySettings.Pace, playback.Pace);
        settings = playback.Chunk is { } chunk ? settings.With(ReplaySettings.Chunk, chunk) : settings;
        (_model, _windowing) = (model, WindowSettings.Windows(settings, layout.Samples));
        _player = new(settings, _windowing, layout.Samples, model.Classes.Count, TimeProvider.System);
        var trials = layout.Places.Index().ToLookup(place => place.Item.Run, place => (place.Index, place.Item.Start));
        _stretches =
        [
            .. recordings.SelectMany(
                (recording, run) => StreamStretch.Of(
                    recording.Run, recording.Signal, settings.Get(PreprocessSettings.Rate), [.. trials[run]]),
                (recording, stretch) => (recording, stretch)),
        ];
    }

    public double DeadlineMilliseconds => _player.DeadlineMilliseconds;

    /// <summary>Whether the model's filters are zero-phase, which no live system's can be.</summary>
    public bool LooksAhead => _model.Settings.Get(PreprocessSettings.Phase) != FilterPhase.Causal;

    /// <exception cref="InputException">The model cannot follow a stream, or the recordings hold nothing to decode.</exception>
    public static NewStream Open(
        ExportedModel model, IReadOnlyList<NewRecording> recordings, Playback playback, Action<string> warn)
    {
        if (model.Kind is not SignalModel)
        {
            throw new InputException($"{model.Method} decodes all trials together, not a stream. Leave out --stream, or export "
                + "a method of the realtime study, such as RiemannMDM+GR.");
        }

        var mode = playback.Mode ?? (model.Settings.Has(WindowSettings.Length) ? ReplayMode.Continuous : ReplayMode.Trials);
        var layout = mode == ReplayMode.Trials
            ? NewTrials.Locate(recordings, model, warn)
            : new([.. recordings.Select(recording => recording.Run)], model.Settings);
        var stream = new NewStream(model, recordings, layout, playback with { Mode = mode });
        var seconds = stream._windowing.Length / model.Settings.Get(PreprocessSettings.Rate);
        return stream._stretches.Exists(each => each.Stretch.Signal.Samples >= seconds * each.Stretch.Rate)
            ? stream
            : throw new InputException(
                $"{recordings[0].Path} has no unbroken signal as long as the model's window of {seconds:G4} s. "
                + "Give a longer recording.");
    }

    /// <param name="decoder">From <see cref="NewCalibration.Apply"/>.</param>
    public IEnumerable<Decision> Play(DecoderModel decoder, CancellationToken cancellation) => _player.Play(
        _stretches.Select(each => each.Stretch),
        () => decoder.Start(_model.Settings, _windowing, _model.Settings.Get(StudySettings.Seed)),
        cancellation);

    /// <summary>One line of JSON. A window with missing samples has no prediction.</summary>
    public string ToJson(Decision decision)
    {
        var (recording, classes) = (_stretches[decision.Stretch].Recording, _model.Classes);
        var (isDecoded, probabilities) = (!decision.Faults.HasFlag(SignalFaults.Missing), new float[classes.Count]);
        ClassificationScoring.Softmax(decision.LogOdds, probabilities);
        var named = classes.Zip(probabilities, (name, p) => KeyValuePair.Create<string, JsonNode?>(name, Math.Round(p, 6)));
        return new JsonObject
        {
            ["file"] = recording.Path,
            ["run"] = recording.Run.Name,
            ["time"] = Math.Round(decision.Seconds, 6),
            ["trial"] = decision.Trial < 0 ? null : decision.Trial,
            ["window"] = decision.Trial < 0 ? null : decision.Window,
            ["predicted"] = isDecoded ? classes[ClassificationScoring.Decide(decision.LogOdds)] : null,
            ["probabilities"] = isDecoded ? new JsonObject(named) : null,
            ["faults"] = FaultNames.Where(each => decision.Faults.HasFlag(each.Fault)).ToJsonArray(each => each.Name),
            ["causal"] = !LooksAhead,
            ["latency_ms"] = Math.Round(decision.Milliseconds, 3),
        }.ToJsonString();
    }
}

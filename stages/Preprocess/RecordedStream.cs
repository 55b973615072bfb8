using System.Text.Json.Nodes;
using BciPipeline.Common;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics.Signal;
using BciPipeline.Stages.Ingest;

namespace BciPipeline.Stages.Preprocess;

/// <summary>An unbroken part of a run, as the amplifier sent it.</summary>
/// <param name="Onset">Seconds from the run's first sample.</param>
/// <param name="Trials">Each trial's index, and its first sample in this stretch once it is preprocessed.</param>
public sealed record StreamStretch(double Onset, double Rate, SignalBlock Signal, IReadOnlyList<(int Index, int Start)> Trials)
{
    /// <summary>Cuts a run's raw signal at its gaps.</summary>
    /// <param name="rate">
    /// The rate after preprocessing, at which the starts of <paramref name="trials"/> count through the run.
    /// </param>
    public static IEnumerable<StreamStretch> Of(
        Run run, SignalBlock raw, double rate, IReadOnlyList<(int Index, int Start)> trials)
    {
        var (up, down) = Resampler.Ratio(run.Rate, rate);
        var (read, written) = (0, 0);
        foreach (var stretch in run.Stretches)
        {
            var end = written + (int)Math.Ceiling((double)stretch.Samples * up / down);
            var within = trials.Where(trial => trial.Start >= written && trial.Start < end)
                .Select(trial => (trial.Index, trial.Start - written));
            yield return new(stretch.Onset, run.Rate, raw.Slice(read, stretch.Samples), [.. within]);
            (read, written) = (read + stretch.Samples, end);
        }
    }
}

/// <summary>
/// The raw signal of a subject's test runs, with the places of the trials and without their classes: <c>stretches.json</c>,
/// and for each stretch a <c>signal-N.npy</c> of channels × samples.
/// </summary>
public sealed class RecordedStream(Artifact artifact)
{
    private static readonly ArtifactKind<RecordedStream> Kind =
        new(StageNames.Preprocess, "stream", 1, artifact => new(artifact));

    internal static Setting<IReadOnlyList<int>> Chosen { get; } =
        new("trials", ValueKind.ListOf(ValueKind.Integer()), "Indices into a subject's trials, ascending.");

    /// <summary>In time order. Each is read when it is reached.</summary>
    public IEnumerable<StreamStretch> Stretches => artifact.ReadJson("stretches").AsArray().Select((about, index) =>
    {
        var (values, shape) = artifact.ReadArray<float>($"signal-{index}");
        var trials = about!["trials"].ToArray(trial => ((int)trial[0]!, (int)trial[1]!));
        return new StreamStretch((double)about["onset"]!, (double)about["rate_hz"]!, new(values, shape[0], shape[1]), trials);
    });

    /// <param name="settings">With channels and rate settled.</param>
    public static Unit<RecordedStream> Plan(WorkGraph graph, Subject subject, IReadOnlyList<int> trials, Settings settings) =>
        graph.Add(
            Kind, subject.Name, settings.Only(PreprocessSettings.OfLayout).With(Chosen, trials),
            [subject.Recordings], context => Write(context, context.Read(subject.Recordings)),
            RunSignals.Memory(subject.Runs, settings));

    private static void Write(UnitContext context, Recordings recordings)
    {
        var (settings, index) = (context.Settings, new JsonArray());
        var (places, signals) = (new TrialLayout(recordings.Runs, settings).Places, new RunSignals(recordings, settings));
        var stretches = settings.Get(Chosen)
            .GroupBy(trial => places[trial].Run, trial => (trial, places[trial].Start))
            .SelectMany(run => StreamStretch.Of(
                recordings.Runs[run.Key], signals.Raw(run.Key), settings.Get(PreprocessSettings.Rate), [.. run]));
        foreach (var (onset, rate, signal, trials) in stretches)
        {
            using var file = context.Output.CreateArray<float>($"signal-{index.Count}", signal.Channels, signal.Samples);
            for (var channel = 0; channel < signal.Channels; channel++)
            {
                file.Write((long)channel * signal.Samples, signal[channel]);
            }

            var starts = trials.ToJsonArray(trial => new JsonArray(trial.Index, trial.Start));
            index.Add((JsonNode)new JsonObject { ["onset"] = onset, ["rate_hz"] = rate, ["trials"] = starts });
        }

        context.Output.WriteJson("stretches", index);
    }
}

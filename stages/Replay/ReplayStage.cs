using System.Text.Json.Nodes;
using BciPipeline.Decoding.Streaming;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Evaluate;
using BciPipeline.Stages.Evaluate.Streams;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Studies;
using BciPipeline.Stages.Train;

namespace BciPipeline.Stages.Replay;

/// <summary>
/// Plays a target's stream to each repeat's decoder. Beside the predictions within trials, its artifact has a value for every
/// window decoded: <c>window-stretches</c>, <c>window-seconds</c> and <c>window-faults</c>, and for each repeat
/// <c>window-log-odds</c> and <c>latencies</c>. Those last are measured, so no score may depend on them.
/// </summary>
internal static class ReplayStage
{
    private static readonly ArtifactKind<Predictions> Kind = Predictions.Kind(StageNames.Replay, "replay", 1);
    private static readonly ArtifactKind<Predictions> ElectrodesKind =
        Predictions.Kind(StageNames.Replay, "dropped-electrodes", 1);

    public static Unit<Predictions> Plan(
        SignalMethod method, Unit<RecordedStream> stream, IReadOnlyList<PlannedDecoder> repeats) =>
        method.Graph.Add(Kind, stream.Name, method.Settings, [stream, .. Inputs(repeats)], context =>
        {
            var player =
                new StreamPlayer(context.Settings, method.Windowing, method.TrialSamples, method.Classes, TimeProvider.System);
            var played = repeats.Select((planned, repeat) =>
                player.Play(context.Read(stream).Stretches, () => Start(context, method, planned, repeat), context.Cancellation)
                    .ToList());
            Write(context.Output, method, [.. played]);
            context.Output.WriteJson("replay", new JsonObject { ["deadline_ms"] = player.DeadlineMilliseconds });
        });

    /// <summary>
    /// Decodes the test trials with each channel set to zero in turn, for decoders that keep no state. A set has a row for each
    /// trial, from the mean probability of its windows; its variant names the channel, and is empty where all are kept.
    /// </summary>
    public static Unit<Predictions> DropElectrodes(
        SignalMethod method, Unit<Trials> test, IReadOnlyList<int> indices, IReadOnlyList<PlannedDecoder> repeats) =>
        method.Graph.Add(ElectrodesKind, test.Name, method.Settings, [test, .. Inputs(repeats)], context =>
        {
            var trials = context.Read(test);
            var sets =
                from repeat in Enumerable.Range(0, repeats.Count)
                let decoder = Start(context, method, repeats[repeat], repeat)
                from channel in Enumerable.Range(-1, trials.Channels.Count + 1)
                let logOdds = Without(channel, trials, decoder, method, context.Cancellation)
                select new PredictionSet(channel < 0 ? "" : trials.Channels[channel], null, repeat, indices.ToArray(), logOdds);
            new Predictions(method.Classes, [.. sets]).Write(context.Output);
        });

    /// <summary>
    /// Latencies over all windows and repeats, and the whole time of each model, though other methods may share it.
    /// </summary>
    public static IEnumerable<Timing> Timings(Method method, Results results, Unit<Predictions> unit)
    {
        var models = unit.Inputs.SelectMany(input => input.Inputs.Append(input)).Distinct().Where(results.Has);
        foreach (var model in models.Where(model => model.Stage is StageNames.Train or StageNames.Adapt))
        {
            yield return new(method, $"{model.Stage}_seconds", results.ArtifactOf(model).Record.Seconds);
        }

        var replay = results.ArtifactOf(unit);
        var latencies =
            Latencies.Of(replay.ReadArray<double>("latencies").Values, (double)replay.ReadJson("replay")["deadline_ms"]!);
        yield return new(method, "latency_p50_ms", latencies.Median);
        yield return new(method, "latency_p99_ms", latencies.Percentile99);
        yield return new(method, "latency_max_ms", latencies.Maximum);
        yield return new(method, "missed_deadlines", latencies.Missed);
    }

    private static IEnumerable<Unit> Inputs(IReadOnlyList<PlannedDecoder> repeats) =>
        repeats.SelectMany(decoder => decoder.Units).Distinct();

    private static IStreamDecoder Start(UnitContext context, SignalMethod method, PlannedDecoder planned, int repeat) =>
        planned.Read(context).Start(context.Settings, method.Windowing, NetworkTraining.Seed(context, "replay", repeat));

    private static float[] Without(
        int channel, Trials trials, IStreamDecoder decoder, SignalMethod method, CancellationToken cancellation)
    {
        var (windowing, odds) = (method.Windowing, method.Classes - 1);
        var (window, decoded, means) =
            (new float[windowing.Size], new float[windowing.Count(trials.Samples) * odds], new float[trials.Count * odds]);
        for (var trial = 0; trial < trials.Count; trial++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var index = 0; index * odds < decoded.Length; index++)
            {
                windowing.Cut(trials[trial], index, window);
                window.AsSpan(Math.Max(channel, 0) * windowing.Length, channel < 0 ? 0 : windowing.Length).Clear();
                decoder.Decode(new(window), decoded.AsSpan(index * odds, odds));
            }

            NetworkDecoder.ToLogOdds(TrialVerdict.Of(decoded, method.Classes).Probabilities, means.AsSpan(trial * odds, odds));
        }

        return means;
    }

    private static void Write(ArtifactWriter output, SignalMethod method, List<List<Decision>> repeats)
    {
        var sets = repeats.Select((decisions, repeat) =>
        {
            var scored = decisions.FindAll(decision => decision.Trial >= 0);
            float[] logOdds = [.. scored.SelectMany(decision => decision.LogOdds)];
            return new PredictionSet("", null, repeat, scored.Select(decision => decision.Trial).ToArray(), logOdds)
            {
                Windows = scored.Select(decision => decision.Window).ToArray(),
            };
        });
        new Predictions(method.Classes, [.. sets]).Write(output);

        var (first, all) = (repeats[0], repeats.SelectMany(decisions => decisions).ToList());
        output.WriteArray<int>("window-stretches", [.. first.Select(decision => decision.Stretch)]);
        output.WriteArray<double>("window-seconds", [.. first.Select(decision => decision.Seconds)]);
        output.WriteArray<int>("window-faults", [.. first.Select(decision => (int)decision.Faults)]);
        output.WriteArray<float>(
            "window-log-odds", [.. all.SelectMany(decision => decision.LogOdds)], repeats.Count, first.Count, method.Classes - 1);
        output.WriteArray<double>("latencies", [.. all.Select(decision => decision.Milliseconds)], repeats.Count, first.Count);
        if (first.Count(decision => decision.Trial >= 0 && decision.Faults != SignalFaults.None) is > 0 and var flagged)
        {
            output.Notice(
                $"{flagged} of the trials' windows hold a dead channel, or closely follow a jump or a break in the signal. "
                + "They were decoded and scored, but no decoder adapted to them.");
        }
    }
}

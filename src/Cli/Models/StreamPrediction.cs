using System.CommandLine;
using BciPipeline.Common;
using BciPipeline.Decoding.Streaming;
using BciPipeline.Stages.Models;
using BciPipeline.Stages.Replay;

namespace BciPipeline.Cli.Models;

/// <summary>The part of <c>predict</c> that follows a stream.</summary>
internal static class StreamPrediction
{
    private static readonly Option<bool> Stream =
        new("--stream") { Description = "Replays the recordings in chunks, and writes a line of JSON for each window." };

    private static readonly Option<string> Mode = new Option<string>("--mode")
    {
        Description = "With --stream: every window, or those of the trials. [default: continuous, for sliding windows]",
    }.AcceptOnlyFromAmong("continuous", "trials");

    private static readonly Option<int?> Chunk =
        new("--chunk") { HelpName = "N", Description = "With --stream: the recorded samples that arrive at once." };

    private static readonly Option<string> Pace = new Option<string>("--pace")
    {
        Description = "With --stream: as fast as possible, or as recorded. [default: fast]",
    }.AcceptOnlyFromAmong("fast", "clock");

    public static IReadOnlyList<Option> Options { get; } = [Stream, Mode, Chunk, Pace];

    /// <summary>Null without --stream.</summary>
    public static Playback? PlaybackOf(ParseResult parsed)
    {
        if (!parsed.GetValue(Stream))
        {
            return Options.FirstOrDefault(option => option != Stream && parsed.GetResult(option) is not null) is { } stray
                ? throw new InputException($"{stray.Name} says how a stream is played. Add --stream.")
                : null;
        }

        return parsed.GetValue(Chunk) is < 1 and var chunk
            ? throw new InputException($"--chunk {chunk}: give 1 or more samples.")
            : new(
                parsed.GetValue(Mode) is { } mode ? Enum.Parse<ReplayMode>(mode, ignoreCase: true) : null,
                parsed.GetValue(Chunk),
                Enum.Parse<Pace>(parsed.GetValue(Pace) ?? "fast", ignoreCase: true));
    }

    /// <summary>Writes each line as its window is decided, so that another program can follow, and Ctrl-C loses none.</summary>
    /// <param name="path">Null for standard output.</param>
    public static void Write(NewStream stream, DecoderModel decoder, string? path)
    {
        Shell.Notify(stream.LooksAhead ? ["non-causal: the model's filters look ahead, as a live system's cannot."] : []);
        using var file = path is null ? null : Create(path);
        var (output, milliseconds, flagged) = (file ?? Console.Out, new List<double>(), 0);
        foreach (var decision in stream.Play(decoder, Shell.Cancellation))
        {
            output.Write(stream.ToJson(decision) + "\n");
            milliseconds.Add(decision.Milliseconds);
            flagged += decision.Faults == SignalFaults.None ? 0 : 1;
        }

        var latencies = Latencies.Of([.. milliseconds], stream.DeadlineMilliseconds);
        Console.Error.WriteLine($"{milliseconds.Count} windows, {flagged} flagged. Latency: median {latencies.Median:F2} ms, "
            + $"99th percentile {latencies.Percentile99:F2} ms, maximum {latencies.Maximum:F2} ms; {latencies.Missed} missed the "
            + $"deadline of {stream.DeadlineMilliseconds:0.##} ms.");
    }

    private static StreamWriter Create(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        return new(path) { AutoFlush = true };
    }
}

using BciPipeline.Decoding.Streaming;
using BciPipeline.Engine.Manifests;
using BciPipeline.Numerics;
using BciPipeline.Numerics.Signal;
using BciPipeline.Stages.Preprocess;

namespace BciPipeline.Stages.Replay;

/// <summary>What a decoder made of one window.</summary>
/// <param name="Seconds">The end of the window, from the run's first sample.</param>
/// <param name="Trial">The trial that holds the whole window, or −1.</param>
/// <param name="Window">Its place among the windows of that trial, or −1.</param>
/// <param name="LogOdds">Each later class against the first; all zero if samples are missing.</param>
/// <param name="Milliseconds">From the arrival of the window's last chunk until the decoder had decided and adapted.</param>
public sealed record Decision(double Seconds, int Trial, int Window, SignalFaults Faults, float[] LogOdds, double Milliseconds)
{
    /// <summary>Which of the stretches that were played holds the window.</summary>
    public int Stretch { get; init; }
}

/// <summary>
/// Feeds raw signal in chunks through the monitor, the filters, a ring buffer and a decoder. The decisions are the same to
/// the bit for any chunk size and pace. With zero-phase filters each stretch is filtered whole beforehand, which looks ahead.
/// </summary>
/// <param name="settings">Those of <see cref="PreprocessSettings.OfChain"/> and <see cref="ReplaySettings.OfPlayback"/>.</param>
public sealed class StreamPlayer(Settings settings, Windowing windowing, int trialSamples, int classes, TimeProvider clock)
{
    /// <summary>The time in which each window must be done with.</summary>
    public double DeadlineMilliseconds => 1000 * windowing.Step / settings.Get(PreprocessSettings.Rate);

    /// <summary>Decodes stretches in turn. Filters and buffer start afresh in each, and the decoder carries on.</summary>
    /// <param name="start">
    /// Makes a decoder. One is thrown away after a few windows, so that compiling it delays no real one.
    /// </param>
    public IEnumerable<Decision> Play(
        IEnumerable<StreamStretch> stretches, Func<IStreamDecoder> start, CancellationToken cancellation)
    {
        WarmUp(start());
        var decoder = start();
        return stretches.SelectMany(
            (stretch, index) => Play(stretch, decoder, cancellation).Select(decision => decision with { Stretch = index }));
    }

    private IEnumerable<Decision> Play(StreamStretch stretch, IStreamDecoder decoder, CancellationToken cancellation)
    {
        var (chain, raw) = (new SignalChain(settings, stretch.Rate), stretch.Signal);
        var (filters, ring, window) =
            (new MonitoredChain(chain, stretch), new WindowRing(windowing.Channels, windowing.Length), new float[windowing.Size]);
        var due = new Queue<(int End, int Trial, int Index)>(Schedule(stretch.Trials, (int)chain.Length(raw.Samples)));
        var chunk = settings.GetOr(
            ReplaySettings.Chunk, Math.Max(1, (int)(stretch.Rate * Math.Min(1 / 16.0, DeadlineMilliseconds / 1000))));
        var amplifier = new Amplifier(clock, settings.Get(ReplaySettings.Pace), stretch.Rate);
        for (var sent = 0; sent < raw.Samples && due.Count > 0;)
        {
            var samples = Math.Min(chunk, raw.Samples - sent);
            var arrived = amplifier.Await(sent += samples, cancellation);
            var (signal, faults) = filters.Next(samples);
            for (var taken = 0; taken < signal.Samples && due.Count > 0;)
            {
                var count = (int)Math.Min(signal.Samples - taken, due.Peek().End - ring.Received);
                ring.Push(signal.Slice(taken, count), faults.Span.Slice(taken, count));
                taken += count;
                while (due.Count > 0 && due.Peek().End == ring.Received)
                {
                    var ((end, trial, index), found, logOdds) = (due.Dequeue(), ring.Read(window), new float[classes - 1]);
                    if (!found.HasFlag(SignalFaults.Missing))
                    {
                        decoder.Decode(new(window, found), logOdds);
                    }

                    var latency = clock.GetElapsedTime(arrived).TotalMilliseconds;
                    yield return new(stretch.Onset + (end / chain.OutputRate), trial, index, found, logOdds, latency);
                }
            }
        }
    }

    /// <summary>The windows to decode, in the order in which they end.</summary>
    private IEnumerable<(int End, int Trial, int Index)> Schedule(IReadOnlyList<(int Index, int Start)> trials, int samples)
    {
        IEnumerable<int> Starts(int length) =>
            Enumerable.Range(0, windowing.Count(length)).Select(index => index * windowing.Step);
        if (settings.Get(ReplaySettings.Mode) == ReplayMode.Trials)
        {
            return trials
                .SelectMany(trial => Starts(trialSamples).Select(
                    (start, index) => (End: trial.Start + start + windowing.Length, trial.Index, index)))
                .OrderBy(window => window.End);
        }

        return Starts(samples).Select(start =>
        {
            var end = start + windowing.Length;
            var (index, first) =
                trials.LastOrDefault(trial => trial.Start <= start && end <= trial.Start + trialSamples, (Index: -1, Start: 0));
            return (end, index, index < 0 ? -1 : (start - first) / windowing.Step);
        });
    }

    private void WarmUp(IStreamDecoder decoder)
    {
        var (random, logOdds) = (new RandomStream(0, "warm-up"), new float[classes - 1]);
        // Enough for the first gradient step of T-TIME on whole trials, and of entropy minimisation on windows.
        for (var round = 0; round < (windowing.Hop is null ? NetworkDecoder.TTimeBuffer : NetworkDecoder.EntropyBuffer); round++)
        {
            decoder.Decode(new([.. Enumerable.Range(0, windowing.Size).Select(_ => (float)random.NextUniform(-1, 1))]), logOdds);
        }
    }
}
